"""What is said of an extension: on its approvers' cards, and in its PDF."""

from collections.abc import Sequence
from datetime import date

from forms.documents.document import Document, Section
from forms.engine.wording import count, show_day, show_days
from storage.engine.approval import Approval, State
from workflows.assignment.rules import Terms
from workflows.engine.act import Act
from workflows.extension import rules
from workflows.extension.asked import Asked
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.subject import Facts


def in_brief(terms: Terms) -> str:
    off = f", off {show_days(terms.days_off)}" if terms.days_off else ""
    return f"day {terms.days}, {show_day(terms.day(terms.days))}{off}"


def justification(act: Act, grounds: Sequence[str], mitigations: str, note: str) -> str:
    known = act.policy[ExtensionPolicy].grounds
    sentences = [f"{known[key].label}." for key in known if key in grounds]
    return " ".join(filter(None, (*sentences, mitigations and f"Mitigations: {mitigations}", note)))


def facts(act: Act, approval: Approval) -> list[Section]:
    asked = Asked(act, approval)
    about = [asked.subject.identity(), ("Incident", asked.incident.label)]
    if approval.is_open:
        about += asked.subject.history()
    elif approval.state != State.APPROVED:
        return [Section(facts=[*about, ("Asked for", in_brief(asked.terms))])]
    return [Section(facts=about), Section(facts=_dates(asked, year=False))]


def document(act: Act, approval: Approval) -> Document:
    asked, limits = Asked(act, approval), act.policy[ExtensionPolicy].sources.limits
    subject = asked.subject
    printed = [
        subject.identity(),
        ("Incident", asked.incident.label),
        *_dates(asked, year=True),
        ("Justification", approval.grounds or justification(act, *asked.reasons)),
    ]
    return Document(
        subject.document_title,
        f"{subject.name}, {asked.incident.name}",
        [Section(facts=[fact for fact in printed if fact[1]])],
        footer=(
            "Made by mobdesk. This is not the official form. "
            f"Limits: {limits}. Approvers: {subject.chain_source}."
        ),
    )


def _dates(asked: Asked, *, year: bool) -> Facts:
    terms, before, policy = asked.terms, asked.terms_before, asked.act.policy
    taken = [date.fromisoformat(day) for day in asked.extension.days_off_taken]
    return [
        ("Day 1", show_day(terms.first_day, year=year)),
        ("Extended from", f"{show_day(before.day(before.days), year=year)} (day {before.days})"),
        ("New last work day", f"{show_day(terms.day(terms.days), year=year)} (day {terms.days})"),
        ("Adds", count(rules.work_days_added(before, terms, policy), "work day")),
        *asked.subject.dates(terms, year=year),
        ("Already taken off", f"{show_days(taken)}, says the requester" if taken else ""),
        ("Over a federal limit", rules.caution(before, terms, policy)),
    ]
