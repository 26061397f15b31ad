"""The whole product behind the rig: a real Bolt app on a real database, with a clock we move."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import yaml

from bot.server.service import Service
from bot.server.settings import Settings
from bot.server.web import EVENTS_PATH, Listener, slack_events
from storage.engine.incident import Incident, IncidentRole, Role
from storage.engine.people import Person
from tests.rig import Rig
from tests.rig.rig import be_patient
from tests.rig.shortcuts import direct_to
from workflows.engine.upkeep import note_policy

MANIFEST = yaml.safe_load((Path(__file__).parents[2] / "app.yaml").read_text())
SCOPES = MANIFEST["oauth_config"]["scopes"]["bot"]
MOUNTAIN = "America/Denver"


def at(text, zone=MOUNTAIN):
    """`at("2026-07-01 14:30")`, in Mountain time unless told otherwise."""
    return datetime.fromisoformat(text).replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)


class Center:
    """`rig` is Slack, `service` is the bot, and the clock stands still until it is moved."""

    def __init__(self, database_url, *, wire=True, **settings):
        self.wire = wire
        self.now = at("2026-07-01 09:00")
        self.rig = Rig(SCOPES, now=lambda: self.now)
        be_patient(self.rig.client)
        self.admin = self.rig.user("Admin", admin=True)
        self._settings = {
            "slack_bot_token": self.rig.bot_token,
            "slack_signing_secret": self.rig.signing_secret,
            "slack_api_url": self.rig.api_url,
            "database_url": database_url,
            # Nothing answers there. The feed's tests start a stand-in of their own.
            "wfigs_url": f"{self.rig.server.url}/no-wfigs",
            "smtp_host": "127.0.0.1",
            "smtp_port": self.rig.smtp_port,
            "smtp_security": "none",
            "mail_from": "mobdesk@center.example",
        }
        self.start(**settings)

    def start(self, **settings):
        self._settings |= settings
        self.service = Service(Settings.only(**self._settings), lambda: self.now)
        if self.wire:
            self._listener = Listener(slack_events(self.service.app), "127.0.0.1", 0)
            self.url = f"http://127.0.0.1:{self._listener.port}{EVENTS_PATH}"
            self.rig.connect(self.url, self.settle)
        else:
            self.rig.client.transport, self.rig.settle = direct_to(self.service.app), self.settle
        self.service.directory.read_all()

    def stop(self):
        if self.wire:
            self._listener.close()
        self.service.stop()

    def restart(self, *, down_for=timedelta(0), **settings):
        """A new process on the same database, with any settings changed (`policy_file=`)."""
        self.stop()
        self.now += down_for
        self.start(**settings)
        self.settle()

    def settle(self):
        self.service.settle()

    def advance(self, **span):
        self.advance_to(self.now + timedelta(**span))

    def advance_to(self, moment):
        """Live through the time between, stopping for each reminder and job."""
        moment = at(moment) if isinstance(moment, str) else moment
        while (due := self.service.ticker.next_due()) and due <= moment:
            self.now = max(self.now, due)
            self.settle()
        self.now = moment
        self.settle()

    def acting(self, person=None):
        """`with center.acting(ic) as act:` to seed records. Call `settle` to deliver."""
        return self.service.office.acting(person and person.id)

    def reading(self, person=None):
        return self.service.office.reading(person and person.id)

    def user(self, name, **options):
        """A person whom the bot already knows."""
        person = self.rig.user(name, **options)
        self.service.directory.look_up(person.id)
        return person

    def set_up(self, area="national"):
        """Set-up as the admin would leave it, with every workflow on and no welcome messages."""
        self.coordinator, self.channel = self.user("Coordinator"), self.rig.channel("dispatch")
        with self.acting() as act:
            act.session.get(Person, self.coordinator.id).coordinator = True
            act.setup.area, act.setup.channel = area, self.channel.id
            act.setup.settings = {"workflows.crew": True}
            act.add(act.setup)
            note_policy(act)

    def incident(self, name="Cedar", *, zone=MOUNTAIN, number=None, **roles):
        """`incident("Cedar", ic=ic, section_chief=[a, b], filer=c)` gives the incident's id."""
        with self.acting() as act:
            incident = act.add(Incident(name=name, zone=zone, number=number))
            for role, people in roles.items():
                for person in people if isinstance(people, list) else [people]:
                    held = Role[role.upper()]
                    act.add(IncidentRole(incident_id=incident.id, role=held, person_id=person.id))
        return incident.id
