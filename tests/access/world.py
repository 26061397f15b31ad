"""One center with a record of every kind, and a person in every role.

Cedar has `ic`, `chief`, `administrator`, `filer`, and as its staff `staff` and `named_guest`. Pine
has only `other_ic`. `deactivated` was a coordinator, a chief on Cedar and on its entrapment report.
The rest hold no role on any incident, and `admin` is not a coordinator.
"""

from dataclasses import replace
from datetime import date, timedelta

from sqlmodel import select

from bot.ui import filling
from forms.engine.fields import Option
from forms.engine.form import Answers
from forms.questions import negotiation as call_form
from forms.questions.crew import MEMBERS, SAWS, VEHICLES
from storage.clock import Clock
from storage.crew import CrewAsk, District, asks_of, people_of
from storage.engine.approval import State, lines_of
from storage.engine.deadlines import Deadline
from storage.engine.drafts import Draft, DraftState
from storage.engine.incident import Incident
from storage.engine.outbox import Medium, Message, MessageState, Urgency
from storage.engine.people import Person
from storage.entrapment import EntrapmentCall, EntrapmentSending, SendingState
from storage.ics209 import Ics209Filing, Ics209Import, Ics209Track
from storage.rotation import MarkKind, RotationMark
from storage.team import Purpose
from storage.wfigs import By, Ics209FeedChoice
from tests.access.table import ROLES
from tests.fire.steps import fire_records
from tests.flight.steps import flight_records
from tests.rig.center import MOUNTAIN
from tests.roster import samples
from workflows.assignment import actions as assignments
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.buying import actions as buying
from workflows.clock import actions as clocks
from workflows.clock.policy import ClockPolicy
from workflows.crew import actions as crews
from workflows.crew import districts
from workflows.crew import names as crew_names
from workflows.crew.rules import Order
from workflows.crew.share import Share
from workflows.engine.approval import decisions, requests
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.deadlines.policy import Schedule
from workflows.entrapment import actions as reports
from workflows.entrapment import corrections as report_corrections
from workflows.extension import actions as extensions
from workflows.extension.rules import Proposal
from workflows.fatigue import actions as fatigue
from workflows.fatigue.rules import Finding, Level
from workflows.ics209 import actions as ics209
from workflows.ics209.status import FilingStatus
from workflows.incident.merging import merge
from workflows.negotiation import actions as negotiating
from workflows.negotiation import calls
from workflows.negotiation.talks import Talks
from workflows.ordering import actions as ordering
from workflows.preparedness import actions as preparedness
from workflows.preparedness import counting
from workflows.requests import actions as declared
from workflows.requests.questions import INCIDENT
from workflows.requests.status import RequestStatus
from workflows.roster import actions as rosters
from workflows.rotation import actions as rotation
from workflows.rotation.status import this_week
from workflows.rotation.weeks import NATIONAL, Posting
from workflows.team import clearance, orders, teams
from workflows.team import days as team_days
from workflows.team.status import tour_of

# Words that only some may ever read.
REPORT_DETAIL = "shelters-at-drop-point-9"
PRIVATE_REASON = "trouble-at-home"
DRAFT_ANSWER = "typed-and-not-sent"
PINE_DETAIL = "Pine-Sawyer"

DAY_1, AREA = date(2026, 6, 21), "Southwest"
_OUTSIDERS = {"guest": {"guest": True}, "named_guest": {"guest": True}}
_OUTSIDERS |= {"external": {"external": True}}


class World:
    def __init__(self, center):
        center.set_up("great-basin")
        self.center, self.office = center, center.service.office
        self.people = {r: center.user(name, **_OUTSIDERS.get(r, {})) for r, name in ROLES.items()}
        relief, who = center.user("Night Coordinator"), self.people
        # Each record's id by its name. Where Pine has one too, `pine` holds it under that name.
        self.ids = {
            "fire": center.incident(
                "Cedar",
                ic=who["ic"],
                section_chief=[who["chief"], who["deactivated"]],
                agency_administrator=who["administrator"],
                filer=who["filer"],
                staff=[who["staff"], who["named_guest"]],
            ),
            "merged_fire": center.incident("Cedar Creek"),
            "quiet_fire": center.incident("Aspen", ic=who["other_ic"]),
        }
        self.pine = {"fire": center.incident("Pine", ic=who["other_ic"])}
        with center.acting(who["coordinator"]) as self._act:
            for each in (relief, who["deactivated"]):
                self._act.session.get(Person, each.id).coordinator = True
            self._act.setup.on_duty_id = who["coordinator"].id
            twins = (self._act.get(Incident, self.ids[k]) for k in ("merged_fire", "fire"))
            merge(self._act, *twins)
            self._seed()
        who["deactivated"].update(deleted=True)

    def _as(self, role):
        return self._act.on_behalf_of(self.people[role].id)

    def _id(self, role):
        return self.people[role].id

    def _newest(self, table, *where):
        return self._act.session.exec(select(table).where(*where)).all()[-1]

    def _seed(self):
        self._paperwork(self.ids, "filer")
        self._paperwork(self.pine, "other_ic")
        self._report(self.pine, "other_ic", "Pine", PINE_DETAIL)
        self._entrapment()
        self._entrapment_mistakes()
        self._assignments()
        self._fatigue()
        self._teams()
        self._crew()
        self._declared_requests()
        self._fire_and_flight()
        self._rest()

    def _paperwork(self, ids, role):
        act = self._as(role)
        status = FilingStatus.of(act, ids["fire"])
        facts = {"kind": "wildfire", "strategy": "full", "acres": 4200, "fuel_group": "Timber"}
        ics209.state_facts(status, facts)
        evening = act.now - timedelta(hours=15)
        ics209.record_filing(status, "update", evening, date(2026, 6, 30))
        ids["filing"] = self._newest(Ics209Filing).id
        ids["209_deadline"] = self._newest(Deadline, ~Deadline.notice).id
        clock = Clock(
            rule=act.policy[ClockPolicy].kinds["unable-to-fill"].model_dump(mode="json"),
            what="O-7",
            incident_id=ids["fire"],
            zone=MOUNTAIN,
            due_at=act.now + timedelta(hours=20),
            started_at=act.now,
            starter_id=act.actor_id,
            owner_id=act.actor_id,
        )
        clocks.start(act, clock)
        ids["clock"] = clock.id
        stopped = Clock(**clock.model_dump(exclude={"id"}) | {"stopped_at": act.now})
        ids["stopped_clock"] = act.add(stopped).id

    def _report(self, ids, role, fire, detail):
        """Overdue, and waiting to be emailed by hand."""
        act = self._as(role)
        when = act.now - timedelta(hours=25)
        report = reports.record(act, "entrapment", fire, when, drill=False)
        reports.change_facts(act, report, {"description": detail})
        sending = EntrapmentSending(
            report_id=report.id,
            number=0,
            facts=report.facts,
            sender_id=act.actor_id,
            confirmed_at=act.now,
            state=SendingState.BY_HAND,
        )
        ids |= {"report": report.id, "sending": act.add(sending).id}
        ids["report_deadline"] = self._newest(Deadline).id
        return report

    def _entrapment_mistakes(self):
        """Apart from the call, these are on no incident."""
        act = self._as("staff")
        call = EntrapmentCall(
            report_id=self.ids["report"], called="Dispatch", at=act.now, caller_id=act.actor_id
        )
        self.ids["report_call"] = act.add(call).id
        drill = reports.record(act, "entrapment", "Practice", act.now, drill=True)
        withdrawn = reports.record(act, "entrapment", "Mistaken", act.now, drill=False)
        report_corrections.withdraw(act, withdrawn, "A slip")
        sent = reports.record(act, "entrapment", "By Hand", act.now, drill=False)
        went = EntrapmentSending(
            report_id=sent.id,
            number=0,
            facts=sent.facts,
            sender_id=act.actor_id,
            confirmed_at=act.now,
            state=SendingState.SENT,
            trouble="no mail server",
        )
        self.ids |= {"drill": drill.id, "withdrawn_report": withdrawn.id, "went": act.add(went).id}

    def _entrapment(self):
        first = self._report(self.ids, "staff", "Cedar", REPORT_DETAIL)
        staff, member = self._as("staff"), self._as("member")
        reports.add_people(staff, first, [self._id("deactivated")])
        second = reports.record(member, "entrapment", "Cedar", first.occurred_at, drill=False)
        reports.ask_to_join(member, second)
        untied = reports.record(staff, "entrapment", "Unheard Of", staff.now, drill=False)
        lost = Message(
            medium=Medium.CARD,
            recipient=self._id("staff"),
            route="entrapment.review",
            ref=str(first.id),
            urgency=Urgency.LIFE_SAFETY,
            state=MessageState.FAILED,
            error="messages_tab_disabled",
            queued_at=staff.now,
        )
        self.ids |= {"second_report": second.id, "untied_report": untied.id}
        self.ids["undelivered"] = staff.add(lost).id

    def _assignments(self):
        chief, resource = self._as("chief"), self._as("resource")
        own = Details(
            ROLES["resource"],
            Terms(DAY_1, 14),
            person_id=self._id("resource"),
            supervisor_id=self._id("supervisor"),
            out_of_area=True,
        )

        def record(details=own, **more):
            return assignments.record(chief, self.ids["fire"], details, **more)

        def ask(assignment, *agreeing, act=chief, directed=()):
            wanted = extensions.Request(
                Proposal(DAY_1 + timedelta(days=17)), ["replacements"], directed=directed
            )
            (request,) = extensions.ask(act, [assignment], wanted)
            for role in agreeing:
                decisions.decide(self._as(role), request, State.APPROVED)
            return request

        assignment, crew = record(), record(replace(own, name="Engine 431", kind="equipment"))
        declined = ask(assignment)
        decisions.decide(resource, declined, State.DENIED, PRIVATE_REASON)
        request = ask(crew, "resource", "supervisor", directed=["gmac", "nmac"])
        lines = lines_of(chief.session, request)
        for line, role in zip(lines[2:], ("approver", "later"), strict=False):
            requests.reroute(self._act, line, self._id(role), "")
        earlier = replace(own, terms=Terms(DAY_1 - timedelta(days=30), 14))
        self.ids |= {
            "assignment": assignment.id,
            "crew": crew.id,
            "released": record(earlier, released=True).id,
            "declined": declined.id,
            "request": request.id,
            "line": lines[2].id,
            "later_line": lines[3].id,
            "consent": ask(record()).id,
            "approved": ask(record(), "resource", "supervisor", "ic").id,
        }
        canceled, loaded = record(), record(replace(own, name="Loaded Crew", kind="crew"))
        assignments.cancel(chief, canceled, "Entered twice")
        loaded.sheet_id = self.ids["sheet"] = 1
        late = record(replace(own, name="Late Crew", kind="crew", terms=earlier.terms))
        assignments.release(resource, late, late.last_work_day, 1)
        moved = record(replace(own, name="Moved Crew", kind="crew"))
        assignments.reassign(chief, moved, self.pine["fire"])
        self.ids |= {"canceled": canceled.id, "left_late": late.id, "reassigned": moved.id}
        pine = self._as("other_ic")
        sawyer = Details(PINE_DETAIL, Terms(DAY_1, 14), supervisor_name="Pine Supervisor")
        theirs = assignments.record(pine, self.pine["fire"], sawyer)
        request = ask(theirs, act=pine)
        self.pine |= {"assignment": theirs.id, "crew": theirs.id, "request": request.id}
        self.pine["line"] = lines_of(pine.session, request)[0].id

    def _fatigue(self):
        act, long_shift = self._as("resource"), [Finding(Level.JUSTIFY, "18 hours.", "A source")]
        unwritten, check = (fatigue.keep(act, [("Work", "18")], long_shift) for _ in range(2))
        fire, person_id = self.ids["fire"], act.actor_id
        written = fatigue.Justification(fire, person_id, act.actor.name, DAY_1, "Why", "Rest")
        request = fatigue.justify(act, check, written, fatigue.signer(act, fire, person_id, ""))
        decisions.decide(self._as("ic"), request, State.APPROVED)
        self.ids |= {"check": unwritten.id, "signed": request.id}

    def _teams(self):
        act, leader = self._act, self._as("team_ic")
        cedar = act.get(Incident, self.ids["fire"])

        def team(name, *sizes):
            made = teams.save(act, None, name=name, kind="cimt", area=AREA, ic_id=leader.actor_id)
            for size in sizes:
                fill(made, size)
            return made

        def fill(made, size):
            master = rosters.open_master(act, made)
            rosters.edit(act, master, master.version, samples.team(size), "Uploaded")

        def order(made):
            request = orders.Request(cedar, Purpose.WILDFIRE, AREA, act.now + timedelta(days=1))
            return orders.place(act, made, request, arrives=request.needed_on)

        def called(tour):
            talks = Talks(leader, tour.order.id)
            call = {
                call_form.COUNTERPART: self._id("administrator"),
                call_form.AREA_NAME: "Area Representative",
                call_form.HELD_AT: act.now,
            }
            calls.record(talks, Answers.of(call))
            return talks

        first, unrostered = team("Team 1", 30, 31), team("Team 3")
        drafting, proposed = called(order(first)), called(order(team("Team 2", 30)))
        negotiating.propose(proposed, 1, "")
        agreed = called(order(team("Team 5", 30)))
        negotiating.propose(agreed, 1, "")
        negotiating.accept(Talks(self._as("administrator"), agreed.order.id), 1)
        tour = order(unrostered)
        fill(unrostered, 30)
        asked = extensions.Request(Proposal(tour.terms.day(17)), ["replacements"])
        (extended,) = extensions.ask(leader, [tour.order], asked)
        decisions.decide(self._as("administrator"), extended, State.APPROVED)
        mark = RotationMark(kind=MarkKind.UNABLE, area=AREA, reason="Out", last_week=this_week(act))
        rotation.record(act, mark)
        buying.enter(act, "Team A\nTeam B", act.now)
        earlier = orders.Request(cedar, Purpose.AREA_PREPOSITION, AREA, act.now - timedelta(days=3))
        released, staged = (
            orders.place(act, team(name), earlier, arrives=earlier.needed_on)
            for name in ("Team 6", "Team 7")
        )
        team_days.release(released, act.now, released.today, released.today)
        onward = orders.Request(cedar, Purpose.WILDFIRE, AREA, act.now)
        moved = clearance.order(
            act, clearance.Proposal(staged.team, onward, onward.needed_on, 1, staged, "Homes")
        )
        team_days.set_free_day(moved, moved.calendar.available + timedelta(1), "Rest", recall=False)
        rotation.post(act, NATIONAL, [Posting(this_week(act), (AREA,))])
        extending = tour_of(act, drafting.order)
        days, extending.order.days = extending.order.days, 21
        staging = replace(onward, purpose=Purpose.AREA_PREPOSITION)
        moving = clearance.order(
            act, clearance.Proposal(first, staging, staging.needed_on, 0, extending)
        )
        extending.order.days = days
        self.ids |= {
            "team": first.id,
            "idle_team": team("Team 4", 30).id,
            "master": rosters.open_master(act, first).id,
            "order": drafting.order.id,
            "roster": drafting.roster.id,
            "proposed": proposed.order.id,
            "empty_roster": Talks(act, tour.order.id).roster.id,
            "team_extended": extended.id,
            "mark": mark.id,
            "buying": buying.latest(act).id,
            "released_order": released.order.id,
            "team_request": moving.about_id,
            "moved_order": moved.order.id,
        }

    def _crew(self):
        act, officers = self._act, [self._id("officer"), self._id("deactivated")]
        north = District(name="North", allotment=20, forest_service=True, officers=officers)
        districts.save(act, north, None)
        districts.post(act, north, Share(99, *[20] * 7))
        held = ["CRWB", *["FFT1 ICT5 sawyer"] * 3, *[""] * 14]
        lines = "\n".join(f"Firefighter {n}, F, 3, {each}" for n, each in enumerate(held))
        names = Answers.of({MEMBERS: lines, VEHICLES: "1, 2, 3, 4", SAWS: 4})

        def call(title):
            made = crews.place_order(act, title, Order(), act.now)
            return made, asks_of(act.session, made.id)[0]

        (filled, one), (ready, two), (_, declined) = map(call, ("C-1", "C-2", "C-3"))
        for each in (one, two):
            crew_names.give(act, each, names)
        crews.fill(act, filled, "The station, 1400")
        crews.decline(act, declined, declined.version)
        asking, ask = call("C-4")
        spare = act.add(District(name="Spare", allotment=1, forest_service=True))
        districts.post(act, spare, Share())
        self.ids |= {
            "district": north.id,
            "crew_person": act.session.exec(people_of(north.id)).first().id,
            "spare_district": spare.id,
            "call": asking.id,
            "ask": ask.id,
            "ask_version": act.get(CrewAsk, ask.id).version,
            "declined_ask": declined.id,
            "ready_call": ready.id,
            "filled_call": filled.id,
        }

    def _declared_requests(self):
        act = self._as("staff")

        def make(name, answers):
            on_cedar = Answers.of({INCIDENT: Option(str(self.ids["fire"]), "Cedar")})
            return declared.submit(act, name, Answers(answers | on_cedar.stored))

        radios = make("frequencies", {"kinds": ["am"], "use": "One for the TFR"})
        declared.mark_done(RequestStatus(act, radios), 1, "0")
        withdrawn = make("frequencies", {"kinds": ["fm"], "use": "Command"})
        declared.withdraw(RequestStatus(act, withdrawn))
        hurt = {"when": act.now.isoformat(), "what": REPORT_DETAIL, "people": 1}
        self.ids |= {"declared": radios.id, "declared_version": 1}
        self.ids |= {"declared_withdrawn": withdrawn.id}
        self.ids["accident"] = make("serious-accident", hurt).id

    def _fire_and_flight(self):
        self.ids |= fire_records(self._as("staff"), self._act, self.ids["fire"])
        self.ids |= flight_records(self._as("staff"), self.ids["fire"])

    def _rest(self):
        act = self._act
        job = act.add(Ics209Import(upload_id=0, file_name="a.csv", person_id=None, rows=0, added=1))
        act.get(Ics209Track, 1).import_id = job.id
        seen = {"fires": 0, "preview": {}}
        choice = Ics209FeedChoice(by=By.STATE, codes=["MT"], person_id=act.actor_id, preview=seen)
        self.ids["feed_choice"] = act.add(choice).id
        chore = Due(
            name="chore",
            title="Return the radio",
            at=act.now + timedelta(hours=5),
            zone=MOUNTAIN,
            owners=[self._id("member"), self._id("deactivated")],
            incident_id=self.ids["fire"],
            schedule=Schedule(),
        )
        plan(act, job, [chore])
        self.ids |= {"import": job.id, "chore": self._newest(Deadline).id}
        self.ids["level"] = preparedness.set_level(act, 2, [], "Cured grass.").id
        counting.save_count(act, {"Smokejumpers": 4})
        self.ids["withdrawal"] = ordering.withdraw(act, "TDC", "GBCC", "Busy").id
        page = filling.start(
            self._as("resource"), self.center.service.routes, "clock.start", "unable-to-fill"
        )
        draft = act.get(Draft, page.draft_id)
        draft.answers, draft.state = {"what": DRAFT_ANSWER}, DraftState.SAVED
        self.ids["draft"] = draft.id
