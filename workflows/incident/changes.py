"""Word that an incident's name or time zone has changed, for all that is planned on it."""

from collections.abc import Collection

from storage.engine.incident import Incident
from workflows.engine.act import Act
from workflows.engine.events import Event

INCIDENT_CHANGED: Event[[Incident]] = Event()


def note_changes(act: Act, incident: Incident, changed: Collection[str]) -> None:
    """Deadlines fall in the incident's zone and carry its name, so they must be planned again."""
    if "zone" in changed or "name" in changed:
        INCIDENT_CHANGED.fire(act, incident)
