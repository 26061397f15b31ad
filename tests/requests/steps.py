"""Making a request without its form, from answers as they would be typed."""

from forms.engine import fields
from forms.engine.fields import Here, Option
from forms.engine.form import Answers
from storage.requests import Request
from tests.rig.center import MOUNTAIN
from workflows.requests import actions
from workflows.requests.questions import INCIDENT, Questions
from workflows.requests.status import RequestStatus


def answers_to(kind, now, typed):
    questions = Questions(kind, now)
    values = {}
    for key, text in typed.items():
        field = questions.fields[key]
        is_typed = isinstance(field, fields.Typed)
        values[field] = field.read(str(text), Here(now, MOUNTAIN)) if is_typed else text
    return Answers.of(values)


def make(center, person, name, /, incident=None, approvers=None, **typed):
    with center.acting(person) as act:
        answers = answers_to(actions.kind_named(act, name), act.now, typed)
        answers.stored |= Answers.of({INCIDENT: incident and Option(str(incident), "Fire")}).stored
        answers.stored |= {f"approver.{n}": each.id for n, each in (approvers or {}).items()}
        request_id = actions.submit(act, name, answers).id
    center.settle()
    return request_id


def correct(center, person, request_id, **typed):
    with center.acting(person) as act:
        status = RequestStatus.opened(act, request_id)
        changed = answers_to(status.kind, act.now, typed).stored
        actions.correct(status, Answers(status.answers.stored | changed), status.request.version)
    center.settle()


def state_of(center, request_id):
    with center.reading() as act:
        return act.get(Request, request_id).state


def open_card(person, request_id):
    person.send_action("request.show", str(request_id))
    return person.modal


def declare(center, tmp_path, text):
    (tmp_path / "unit.toml").write_text(text)
    center.restart(policy_file=tmp_path / "unit.toml")
