"""The stand-in for Slack, an inbox, and the checks made at the end of every test."""

from bot.sandbox.inbox import Inbox
from bot.sandbox.slack.client import Client
from bot.sandbox.slack.server import SlackServer
from bot.sandbox.slack.workspace import BOT_USER_ID, Workspace
from tests.rig import judges
from tests.rig.people import Person, Room


def be_patient(client):
    """A busy machine must not fail a flow test. Slack's 3 seconds are the benchmarks' to hold."""
    client.ack_deadline = client.workspace.trigger_life = 30


class Rig:
    def __init__(self, scopes, now=None):
        self.workspace = Workspace("mobdesk", now)
        self.server = SlackServer(self.workspace, scopes)
        self.client = Client(self.server)
        self.inbox = Inbox()
        self.api_url = self.server.api_url
        self.bot_token = self.server.bot_token
        self.app_token = self.server.app_token
        self.signing_secret = self.server.signing_secret
        self.smtp_port = self.inbox.port
        self.faults = self.server.faults
        self.mail = self.inbox.mail
        self.settle = lambda: None
        self.typed = []
        self._people = {}
        self._rooms = {}
        self._servers = [self.server, self.inbox]

    def connect(self, url, settle=None):
        self.client.connect(url)
        self.settle = settle or self.settle

    def socket_mode(self, settle=None):
        from tests.rig.socket_mode import SocketMode

        socket = self.client.transport = SocketMode()
        self.server.api.methods["apps.connections.open"] = (None, lambda args: {"url": socket.url})
        self._servers.append(socket)
        self.settle = settle or self.settle
        return socket

    def user(self, name, *, admin=False, guest=False, external=False, tz="America/Denver"):
        if name not in self._people:
            user = self.workspace.add_user(name, is_admin=admin, is_restricted=guest)
            user.tz = tz
            if external:
                user.team_id = "T0ELSEWHERE"
            self._people[name] = Person(self, user)
            for room in self._rooms.values():
                room.channel.members.add(user.id)
        return self._people[name]

    def join(self, name, **traits):
        person = self.user(name, **traits)
        self.client.event({"type": "team_join", "user": person.user.payload()})
        self.settle()
        return person

    def channel(self, name, *, private=False, bot=True):
        """Everyone is a member of it."""
        if name not in self._rooms:
            members = set(self.workspace.users) - (set() if bot else {BOT_USER_ID})
            channel = self.workspace.add_channel(name, members, private=private)
            self._rooms[name] = Room(self, channel)
        return self._rooms[name]

    def calls(self, method=None):
        return [call for call in self.workspace.calls if method in (None, call.method)]

    def redeliver(self, retry=1):
        self.client.redeliver(retry)
        self.settle()

    @property
    def violations(self):
        return self.workspace.violations

    def verify(self, second_opinions=True):
        judges.verify(self.workspace, self.typed, second_opinions)

    def close(self):
        for server in self._servers:
            server.close()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()
