"""Email addresses, as people type them beside a name.

Someone who is reached by email has their address, in lower case, where others have a Slack id.
"""

import re
from typing import NamedTuple

ADDRESS_HINT = "Their name, and their email address if you have it."
_LABEL = "[a-z0-9](?:[a-z0-9-]*[a-z0-9])?"
DOMAIN = rf"(?:{_LABEL}\.)*[a-z]{{2,}}"
# Narrower than RFC 5322: nothing that routes mail elsewhere, or that a header would decode.
_ADDRESS = re.compile(rf"[a-z0-9_][a-z0-9_'+-]*(?:\.[a-z0-9_'+-]+)*@{_LABEL}\.{DOMAIN}")
_WORD = re.compile(r"[^\s,;<>()\[\]]+")
_EMPTY_BRACKETS = re.compile(r"<\s*>|\(\s*\)|\[\s*\]")


class Contact(NamedTuple):
    name: str
    address: str = ""

    def __str__(self) -> str:
        return ", ".join(dict.fromkeys(filter(None, self)))


def read_contact(typed: str) -> Contact:
    """`Duty Officer <duty@home.example>`, in any order. Without one good address, all is name."""
    found = [word for word in _WORD.findall(typed) if "@" in word]
    address = found[0].lower().removeprefix("mailto:").rstrip(".") if len(found) == 1 else ""
    if not _ADDRESS.fullmatch(address):
        return Contact(typed.strip())
    name = _EMPTY_BRACKETS.sub("", typed.replace(found[0], ""))
    name = " ".join(name.split()).strip(' ,;:"-')
    return Contact(re.sub(r"^\((.*)\)$", r"\1", name) or address, address)


def is_address(person_id: str | None) -> bool:
    """An audience such as `@coordinators` is not one."""
    return "@" in (person_id or "")[1:]


def domain_of(address: str) -> str:
    return address.lower().rpartition("@")[2]


def same_mailbox(one: str, other: str) -> bool:
    """Many servers ignore dots and a `+tag`, so these don't make an address someone else's."""

    def mailbox(address: str) -> tuple[str, str]:
        return re.split("[+@]", address.lower())[0].replace(".", ""), domain_of(address)

    return mailbox(one) == mailbox(other)
