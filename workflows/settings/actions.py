"""Changing and resetting settings, and writing them out as a policy file."""

from collections.abc import Iterable, Sequence

import tomli_w

from forms.engine.fields import Here
from workflows.engine import access, audience, messages
from workflows.engine.act import Act
from workflows.engine.policy import Policy
from workflows.engine.routes import MessageRoute
from workflows.engine.setup import POLICY_CHANGED
from workflows.settings.shapes import Group, Values, value_at

# What the audit log files each change under.
SUBJECT = "settings"


def require_admin(act: Act) -> None:
    access.require(access.is_admin(act), "an admin")


def stored(act: Act) -> Values:
    return act.setup.settings or {}


def with_changes(act: Act, changes: Values) -> Values:
    """A value put back to that of the files is dropped, so that it follows them again."""

    def is_as_in_files(key: str) -> bool:
        below = value_at(act.policy_in_files, key)
        # A switch that no file mentions is on.
        return bool(changes[key] == (True if below is None else below))

    merged = stored(act) | changes
    return {key: merged[key] for key in merged if key not in changes or not is_as_in_files(key)}


def changed_groups(act: Act, groups: Iterable[Group]) -> list[Group]:
    return [group for group in groups if stored(act).keys() & set(group.keys)]


def change(act: Act, group: Group, changes: Values) -> str:
    return _save(act, with_changes(act, changes), [group], "")


def reset(act: Act, groups: Sequence[Group]) -> str:
    dropped = {key for group in groups for key in group.keys}
    kept = {key: value for key, value in stored(act).items() if key not in dropped}
    return _save(act, kept, groups, "Reset. ")


def hide_checklist(act: Act) -> None:
    require_admin(act)
    act.setup.checklist_hidden = True
    act.add(act.setup)


def as_file(policy: Policy) -> str:
    """The unit's file and the settings as one. Over the same area it gives the same policy."""
    heading = (
        f"# mobdesk policy, to lie over the area {policy.area}.\n"
        "# Name this file in MOBDESK_POLICY_FILE. Settings made in Slack still come first.\n\n"
    )
    return heading + tomli_w.dumps(policy.own)


def _save(act: Act, settings: Values, groups: Sequence[Group], lead: str) -> str:
    """Returns what changed, in words."""
    require_admin(act)
    old, here = act.policy, Here(act.now, act.setup.zone, act.name_of)
    act.setup.settings = settings
    act.add(act.setup)
    changes = (each.change(old, act.policy, here) for group in groups for each in group.settings)
    if not (words := " ".join(filter(None, changes))):
        return "Nothing changed."
    act.audit_subject(SUBJECT, lead + words, None)
    POLICY_CHANGED.fire(act)
    others = set(audience.members(act, [audience.ALL_COORDINATORS])) - {act.actor_id}
    note = f"{act.actor.name} changed the center's settings. {words}"
    messages.send(act, sorted(others), MessageRoute.NOTE, note=note)
    return words
