"""A team, its people and an order, and the steps that they take in Slack."""

from datetime import timedelta

from storage.engine.approval import Approval, ApprovalLine, State
from storage.engine.incident import Incident
from storage.team import Purpose, Team
from tests.roster.samples import team as entries_of
from workflows.roster import actions
from workflows.team import orders, teams

RATINGS = ["Command", "Operations", "Air Operations", "Planning", "Logistics", "Finance"]


def _appoint(act, title, person):
    """As if the coordinator had named them on an earlier roster, so that the choice holds."""
    earlier = Approval(
        kind="roster", about_id=0, title="An earlier roster", requester_id=act.actor_id,
        opened_at=act.now, due_at=act.now, zone="UTC", state=State.VOID, told=State.VOID,
    )  # fmt: skip
    named = {"person_id": person.id, "name": person.name, "passed_by": act.actor_id}
    act.add(ApprovalLine(approval_id=act.add(earlier).id, title=title, appointed=True, **named))


class Desk:
    def __init__(self, center, size=24, kind="cimt", name="Team 1"):
        self.center = center
        self.ic, self.deputy = center.user("Team IC"), center.user("Deputy IC")
        self.administrator = center.user("Forest Supervisor")
        self.area = center.user("Area Chair", guest=True)
        with center.acting(center.coordinator) as act:
            people = {"ic_id": self.ic.id, "deputy_id": self.deputy.id}
            team = teams.save(act, None, name=name, kind=kind, area="Great Basin", **people)
            if size:
                actions.edit(
                    act, actions.open_master(act, team), 0, entries_of(size, kind), "Seeded"
                )
            _appoint(act, "Host area", self.area)
        self.name, self.team_id = name, team.id
        center.settle()

    def order(self, purpose=Purpose.WILDFIRE, fire="Cedar", administered=True, area="Great Basin"):
        roles = {"agency_administrator": self.administrator} if administered else {}
        self.incident_id = self.center.incident(fire, **roles)
        with self.center.acting(self.center.coordinator) as act:
            incident, needed = act.get(Incident, self.incident_id), act.now + timedelta(days=1)
            request = orders.Request(incident, purpose, area, needed)
            tour = orders.place(
                act, act.get(Team, self.team_id), request, arrives=request.needed_on
            )
        self.order_id, self.fire = tour.order.id, fire
        self.center.settle()
        return self

    def master(self, person):
        person.command("/mobdesk roster")
        person.tap("Master rosters")
        person.modal.tap("Open", near=self.name)

    def open(self, person):
        person.command("/mobdesk roster")
        person.modal.tap("Open", near=f"{self.name} roster for {self.fire}")

    def call(self, people=None, **staffing):
        self.open(self.ic)
        self.ic.tap("Record the call")
        self.ic.submit(people or {"Area representative": self.area})
        self.finish_call(self.ic, **staffing)

    def finish_call(self, person, situation="Running to the east", **staffing):
        person.submit({"Situation": situation, "Intent": "Hold the highway"})
        person.submit(dict.fromkeys(RATINGS, "High"))
        staffing = {key.replace("_", " ").capitalize(): text for key, text in staffing.items()}
        person.submit({"Later scaling": "Daily at the planning meeting", **staffing})
        person.submit()

    def propose(self, note=None):
        self.open(self.ic)
        self.ic.tap("Propose")
        self.ic.submit({"Note": note})

    def accept(self, person=None):
        self.open(person or self.administrator)
        (person or self.administrator).tap("Accept")

    def add(self, person, position, name=None):
        self.open(person)
        person.tap("Change positions")
        person.tap("Add a position")
        person.submit({"Position": position, "Name": name})


def last_file(person, ending):
    return [file for file in person.files if file.name.endswith(ending)][-1]
