"""The level in force, for the rules that depend on it."""

from storage.preparedness import latest_change
from workflows.engine.act import Act
from workflows.engine.events import Event

# The level has changed, so deadlines worked out from it need planning again.
LEVEL_CHANGED: Event[[]] = Event()


def current_level(act: Act) -> int | None:
    """None until a coordinator has set one."""
    change = latest_change(act.session)
    return change.level if change else None
