"""Word that an incident's name or time zone has changed, for all that is planned on it."""

from collections.abc import Collection

from storage.engine.incident import Incident
from workflows.engine.act import Act
from workflows.engine.events import Hook

on_incident_change: Hook[[Act, Incident]] = Hook()


def note_changes(act: Act, incident: Incident, changed: Collection[str]) -> None:
    """Deadlines fall in the incident's zone and carry its name, so they must be planned again."""
    if "zone" in changed or "name" in changed:
        on_incident_change.fire(act, incident)
