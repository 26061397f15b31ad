"""Choices that several forms offer."""

from collections.abc import Iterable, Iterator
from typing import Any

from forms.engine.fields import Field, Option
from forms.engine.form import Problem
from storage.engine.incident import Incident, incidents_of, open_incidents
from workflows.engine import access
from workflows.engine.act import Act

# What Slack shows of a list.
MOST_CHOICES = 100


def incident_option(incident: Incident) -> Option:
    return Option(str(incident.id), incident.label)


def incident_choices(act: Act, search: str) -> list[Option]:
    """Open incidents, the actor's own first. An outsider is offered only their own."""
    options = [incident_option(each) for each in incidents_of(act.session, act.actor_id)]
    options = [option for option in options if search.lower() in option.label.lower()]
    if access.is_member(act):
        options += map(
            incident_option, act.session.exec(open_incidents(search).limit(MOST_CHOICES))
        )
    return list(dict.fromkeys(options))


def own_incident(act: Act) -> Incident | None:
    """The incident to prefill: the actor's, if they have exactly one."""
    mine = incidents_of(act.session, act.actor_id)
    return mine[0] if len(mine) == 1 else None


def inactive_among(
    act: Act, person_ids: Iterable[str | None], field: Field[Any]
) -> Iterator[Problem]:
    """Slack's people picker also offers bots, which can answer for nothing."""
    for person in map(act.person, filter(None, person_ids)):
        if not person.active:
            yield Problem(f"{person.name} can't be reached on Slack. Pick someone else.", field)
