"""The two forms that the measures fill in."""

from collections.abc import Iterator

from benchmarks.harness.people import Answer, open_form, picked, send, submission, typed
from benchmarks.harness.processes import Server
from benchmarks.harness.season import Season
from benchmarks.harness.stub import Json, Stub


def assignment_steps(
    server: Server, slack: Stub, season: Season, person_id: str
) -> tuple[list[tuple[Json, Answer]], Json]:
    """Walk "Record an assignment" for an engine: the steps taken, and the last submission."""
    view, steps = open_form(server, slack, person_id, "assignment.record", "crew"), []
    for answers in _first_answers(person_id):
        payload = submission(person_id, view, answers)
        steps.append((payload, send(server, payload)))
        view = steps[-1][1].view
    last = {"incident": picked(season.incident_id(), "Ridge"), "first_day": typed("tomorrow")}
    return steps, submission(person_id, view, last)


def entrapment_report(server: Server, slack: Stub, person_id: str, fire: str) -> Json:
    view = open_form(server, slack, person_id, "entrapment")
    answers = {
        "kind": picked("entrapment", "Entrapment"),
        "fire": typed(fire),
        "when": typed("now"),
    }
    return submission(person_id, view, answers)


def require_recorded(answer: Answer) -> None:
    if "Recorded." not in str(answer.view):
        raise RuntimeError(f"Nothing was recorded: {answer.view}")


def _first_answers(person_id: str) -> Iterator[dict[str, Json]]:
    yield {"kind": picked("equipment", "Equipment"), "name": typed(f"Engine {person_id}")}
    yield {"home_unit": typed("ID-BOF")}
