"""A made-up kind of request, to show that the mechanism needs no workflow of ours."""

from types import SimpleNamespace

import pytest

from bot.wiring import PRODUCT
from forms.documents.document import Section
from storage.engine.incident import Role
from tests.rig.center import MOUNTAIN, at
from workflows.engine.approval import requests
from workflows.engine.approval.kinds import ApprovalKind, Approver

NAMES = {
    "chief": "Operations Chief",
    "boss": "Engine Boss",
    "home": "Duty Officer",
    "ic": "Cedar IC",
    "other": "Bystander",
}


@pytest.fixture
def desk(center, monkeypatch):
    desk = SimpleNamespace(endings=[], obstacle="", **{k: center.user(n) for k, n in NAMES.items()})
    desk.incident = center.incident(ic=desk.ic, section_chief=desk.chief)
    desk.consent = Approver("Resource", desk.boss.id, private=True)
    desk.supervisor = Approver("Supervisor", desk.home.id)
    desk.commander = Approver("IC", desk.ic.id, role=Role.IC)
    kind = ApprovalKind(
        "loan",
        facts=lambda act, approval: [Section(facts=[("Pump", str(approval.about_id))])],
        ended=lambda act, approval: desk.endings.append((approval.about_id, approval.state)),
        obstacle=lambda act, approval: desk.obstacle,
    )
    monkeypatch.setitem(PRODUCT.approval_kinds, kind.name, kind)

    def ask(*chains, by=desk.chief, due="2026-07-05 12:00", **more):
        """One request for each chain, made together."""
        first = None
        with center.acting(by) as act:
            for number, lines in enumerate(chains or [[desk.supervisor, desk.commander]], 1):
                made = requests.submit(
                    act, kind, number, lines=lines, due=at(due), zone=MOUNTAIN,
                    incident_id=desk.incident, parties=[desk.boss.id], together_with=first,
                    **{"title": f"Lend pump {number}"} | more,
                )  # fmt: skip
                first = first or made
        center.settle()
        return first.id

    desk.ask = ask
    return desk
