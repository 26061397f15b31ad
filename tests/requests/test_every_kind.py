"""Every kind that ships, from its form to its end."""

import pytest

from bot.ui import filling
from bot.ui.cards import Input
from bot.ui.form_pages import FormPage
from bot.wiring import PRODUCT
from forms.engine import coordinates, fields
from forms.engine.fields import Option
from storage.engine.approval import Manner, State, lines_of
from storage.engine.drafts import Draft
from tests.requests.steps import declare
from workflows.engine import policy
from workflows.engine.approval import decisions
from workflows.requests import actions, document
from workflows.requests.policy import RequestsPolicy
from workflows.requests.status import RequestStatus

KINDS = policy.load("great-basin")[RequestsPolicy].kinds
NO = Option("no", "No")
# Where the stock answer would be refused, or would leave the approval out.
OWN = {
    "prescribed-fire": {"level": "4"},
    "large-transport": {"lithium": NO},
    "unapproved-aircraft": {"federal": NO},
    "ready-reserve": {"days": "9"},
    "tfr": {"shape": Option("polygon", "")},
    "supply-replacement": {"for": Option("local", "")},
}
STOCK = {
    fields.Day: "today",
    fields.Moment: "now",
    fields.YesNo: Option("yes", "Yes"),
    coordinates.Coordinates: "44 31.578, 109 03.390",
    coordinates.Corners: "45, -110\n45, -109\n44, -109",
}


def answer(name, part, approver):
    field = part.field
    if field.key in OWN.get(name, {}):
        return OWN[name][field.key]
    if part.value or field.key.endswith(".name"):
        return filling.UNCHANGED
    if isinstance(field, fields.Choices):
        return [Option(*each) for each in field.options.items()]
    if isinstance(field, fields.Choice):
        return Option(*next(iter(field.options.items())))
    return approver.id if isinstance(field, fields.User) else STOCK.get(type(field), "3")


def fill_in(act, name, approver):
    page = filling.start(act, PRODUCT.routes, "request.start", name)
    for _ in range(5):
        form = filling.Filling(act, PRODUCT.routes, act.get(Draft, page.draft_id))
        inputs = (part for part in page.card.parts if isinstance(part, Input))
        entered = {part.field.key: answer(name, part, approver) for part in inputs}
        page = form.submit(page.step, entered, page.seen)
        if not isinstance(page, FormPage):
            break
    assert isinstance(page, filling.Submitted), (name, page)
    return int(page.reply.ref)


@pytest.mark.slow
def test_every_kind_is_filled_in_approved_and_finished(new_center, tmp_path):
    center = new_center
    center.set_up("great-basin")
    declare(center, tmp_path, "".join(f"requests.kinds.{n}.enabled = true\n" for n in KINDS))
    approver, dispatcher = center.user("Approver"), center.coordinator
    center.incident("Cedar", staff=dispatcher)
    approved = set()
    for name, kind in KINDS.items():
        with center.acting(dispatcher) as act:
            status = RequestStatus.opened(act, fill_in(act, name, approver))
            if status.approval:
                heard = decisions.Heard(State.APPROVED, "Approver", act.now, Manner.EMAIL)
                decisions.record(act, lines_of(act.session, status.approval), heard)
                approved.add(name)
            assert bool(status.to_do) == bool(kind.deadlines), name
            for task in status.to_do:
                actions.mark_done(status, 1, task.name)
            assert status.request.state == "done", name
            paper = document.document_of(status)
            assert paper.banner == kind.banner
            assert kind.source in paper.footer
    assert approved == {name for name, kind in KINDS.items() if kind.approvers}
    center.settle()
    dispatcher.send_action("deadline.mine", "")
    assert "(#" not in dispatcher.modal.text
