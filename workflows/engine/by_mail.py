"""People who are reached by email in place of Slack: which addresses may be used, and are.

Their cards, reminders and files go in the outbox like anyone's, and leave it as mail.
"""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from forms.engine.addresses import DOMAIN, Contact, domain_of, same_mailbox
from forms.engine.wording import listed
from storage.engine.links import MailStop
from storage.engine.people import emails_at
from workflows.engine.act import Act
from workflows.engine.policy import PolicySection


def _domain(text: str) -> str:
    domain = text.strip().lower().lstrip("*@.")
    if not re.fullmatch(DOMAIN, domain):
        raise ValueError(f"{text!r} is not a domain such as usda.gov")
    return domain


class EmailPolicy(PolicySection):
    section = "email"

    allowed_domains: tuple[Annotated[str, AfterValidator(_domain)], ...]
    link_days: int = Field(ge=1, le=30)


def fault(act: Act, contact: Contact) -> str:
    """Why what was typed can't stand for someone who is not on Slack, or nothing."""
    if not (address := contact.address):
        mistyped = "@" in contact.name
        return "Give one whole email address, such as name@agency.gov." if mistyped else ""
    for person_id, theirs in emails_at(act.session, domain_of(address)):
        if not same_mailbox(address, theirs):
            continue
        if person_id == act.actor_id:
            return "That is your own address. Give the address of the person who answers."
        return f"That is the address of {act.name_of(person_id)}, who is in Slack. Pick them there."
    if not is_allowed(act, address):
        allowed = listed(act.policy[EmailPolicy].allowed_domains, "or")
        return f"This center emails only addresses at {allowed}. Give one there, or just a name."
    return ""


def is_mailed(act: Act, address: str) -> bool:
    return bool(act.mail_from) and is_allowed(act, address) and not has_stopped(act, address)


def has_stopped(act: Act, address: str) -> bool:
    return act.session.get(MailStop, address) is not None


def is_allowed(act: Act, address: str) -> bool:
    allowed = act.policy[EmailPolicy].allowed_domains
    return not allowed or any(f".{domain_of(address)}".endswith(f".{each}") for each in allowed)
