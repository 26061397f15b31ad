"""Trying each thing that the bot depends on. No record is changed and no mail is sent."""

import difflib
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import StrEnum

from bot.delivery.mail import MailError, try_recipient
from bot.delivery.pagers import check_pagers
from bot.feed.poller import try_layers
from bot.server.databases import using_database
from bot.server.office import load_policies
from bot.server.serving import try_socket, try_token
from bot.server.settings import Settings
from bot.slack.api import Slack, SlackError
from bot.slack.scopes import OPTIONAL, SCOPES
from forms.engine.errors import BadInput
from forms.engine.wording import count, listed, show_span
from storage import migrations
from storage.engine import outbox
from storage.engine.people import active_admins, active_coordinators
from storage.engine.setup import Setup, current_setup
from storage.wfigs import Ics209Feed, current_feed
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.ics209.policy import Ics209Policy

_CHANNEL_TROUBLE = {
    "not_in_channel": "mobdesk is not in the channel. Type /invite @mobdesk there.",
    "channel_not_found": "mobdesk cannot see the channel. Type /invite @mobdesk there.",
    "is_archived": "The channel is archived. Choose another with /mobdesk setup.",
}


class Verdict(StrEnum):
    OK = "ok"
    WARN = "warn"
    FAIL = "FAIL"


Finding = tuple[Verdict, str]


def examine(settings: Settings) -> Iterator[tuple[str, Verdict, str]]:
    doctor = _Doctor(settings)
    checks: dict[str, Callable[[], Finding]] = {
        "settings": doctor.names,
        "database": doctor.database,
        "policy": doctor.policy,
        "bot token": doctor.bot_token,
        "scopes": doctor.scopes,
        "requests": doctor.requests,
        "admins": doctor.admins,
        "channel": doctor.channel,
        "mail": doctor.mail,
        "links": doctor.links,
        "pagers": doctor.pagers,
        "wfigs": doctor.wfigs,
    }
    for part, check in checks.items():
        try:
            yield part, *check()
        except BadInput as error:
            yield part, Verdict.FAIL, str(error)
        except SlackError as error:
            yield part, Verdict.FAIL, f"Slack answered {error.code}."
        except _NotChecked as reason:
            yield part, Verdict.WARN, f"Not checked: {reason}."


class _NotChecked(Exception):
    pass


@dataclass
class _Doctor:
    """Later checks use what earlier ones found."""

    settings: Settings
    _slack: Slack | None = None
    _setup: Setup | None = None
    _report_to: str = ""
    _feed: Ics209Feed | None = None
    _coordinators: list[str] = field(default_factory=list)

    @property
    def slack(self) -> Slack:
        if self._slack is None:
            raise _NotChecked("it needs a working bot token")
        return self._slack

    def names(self) -> Finding:
        known = [Settings.variable(name) for name in Settings.model_fields]
        for name in sorted(os.environ.keys() - known):
            if near := difflib.get_close_matches(name, known, 1, 0.85):
                return Verdict.WARN, f"{name} is no setting. Did you mean {near[0]}?"
        return Verdict.OK, "All can be read."

    def database(self) -> Finding:
        with using_database(self.settings.database_url) as database:
            if database.file and not os.access(database.file.parent, os.W_OK):
                return Verdict.FAIL, f"The folder {database.file.parent} cannot be written."
            revision, known = database.revision(), migrations.revisions()
            if revision is None:
                return Verdict.WARN, f"{database.name} is new. mobdesk serve will set it up."
            if revision not in known:
                return Verdict.FAIL, f"A later release has used {database.name}. Upgrade mobdesk."
            if revision != known[-1]:
                return Verdict.WARN, "mobdesk serve will migrate it. Take a backup first."
            with database.reading() as session:
                self._setup = current_setup(session)
                self._feed = current_feed(session)
                self._coordinators = active_coordinators(session) or active_admins(session)
                undelivered = outbox.count_undelivered(session)
        if undelivered:
            return Verdict.WARN, f"The board lists {count(undelivered, 'undelivered message')}."
        return Verdict.OK, f"{database.name}, at revision {revision}."

    def policy(self) -> Finding:
        policies = load_policies(self.settings)
        area = (self._setup and self._setup.area) or self.settings.area
        self._report_to = policies[area][EntrapmentPolicy].mail_to
        own = f", with {self.settings.policy_file} over them" if self.settings.policy_file else ""
        return Verdict.OK, f"The {area} rules{own}."

    def bot_token(self) -> Finding:
        who = try_token(self.settings, "slack_bot_token")
        self._slack = Slack(self.settings.required("slack_bot_token"), self.settings.slack_api_url)
        return Verdict.OK, f"Signed in to {who.get('team')} as {who.get('user')}."

    def scopes(self) -> Finding:
        if (granted := self.slack.scopes()) is None:
            raise _NotChecked("Slack's answer did not list them")
        if missing := sorted(set(SCOPES) - granted):
            advice = "Paste app.yaml into the app's manifest, and install the app again."
            verdict = Verdict.WARN if OPTIONAL.issuperset(missing) else Verdict.FAIL
            return verdict, f"The app lacks {listed(missing)}. {advice}"
        if spare := sorted(granted - set(SCOPES)):
            return Verdict.WARN, f"The app has {listed(spare)}, which mobdesk does not need."
        return Verdict.OK, "Exactly those in app.yaml."

    def requests(self) -> Finding:
        if self.settings.slack_app_token.get_secret_value():
            try_socket(self.settings).close()
            return Verdict.OK, "Slack's WebSocket opens, for Socket Mode."
        if self.settings.slack_signing_secret.get_secret_value():
            return Verdict.OK, "A signing secret is set, for --http. Only a request can prove it."
        return Verdict.FAIL, "Set SLACK_APP_TOKEN, or SLACK_SIGNING_SECRET for --http."

    def admins(self) -> Finding:
        for admin in self.settings.admins:
            try:
                gone = self.slack.call("users.info", user=admin)["user"].get("deleted")
            except SlackError as error:
                if not error.is_final:
                    raise
                gone = True
            if gone:
                return Verdict.FAIL, f"{admin} in MOBDESK_ADMINS is no active member."
        return Verdict.OK, f"{listed([*self.settings.admins, 'the admins of the workspace'])}."

    def channel(self) -> Finding:
        """Reading a channel would need two more scopes. A note that one person sees needs none."""
        if not (self._setup and self._setup.channel):
            raise _NotChecked("none has been chosen. An admin can, with /mobdesk setup")
        note = {"channel": self._setup.channel, "text": "mobdesk doctor: mobdesk can post here."}
        for person_id in self._coordinators:
            try:
                self.slack.call("chat.postEphemeral", user=person_id, **note)
            except SlackError as error:
                if error.code in _CHANNEL_TROUBLE:
                    return Verdict.FAIL, _CHANNEL_TROUBLE[error.code]
                if error.code != "user_not_in_channel":
                    raise
            else:
                return Verdict.OK, "mobdesk can post there."
        return Verdict.WARN, "No coordinator is in the channel."

    def wfigs(self) -> Finding:
        feed = self._feed
        if not (feed and feed.poll_at):
            return Verdict.OK, "The feed is off. An admin can turn it on under /mobdesk 209."
        area = (self._setup and self._setup.area) or self.settings.area
        limit = load_policies(self.settings)[area][Ics209Policy].feed.stale_after_minutes
        age = datetime.now(UTC) - feed.polled_at if feed.polled_at else None
        last = f"The last whole poll was {show_span(age)} ago." if age else "No poll has finished."
        try:
            try_layers(self.settings.wfigs_url)
        except BadInput as error:
            return Verdict.WARN, f"{last} {error} 209s show as not confirmed once it is stale."
        if age is None or age.total_seconds() >= limit * 60:
            return (
                Verdict.WARN,
                f"The feed is stale. {last} {feed.trouble or 'Is mobdesk serving?'}",
            )
        return Verdict.OK, last

    def mail(self) -> Finding:
        if not self.settings.smtp_host:
            return Verdict.WARN, "No MOBDESK_SMTP_HOST: entrapment reports are emailed by hand."
        recipient = self._report_to or self.settings.mail_from
        try:
            try_recipient(recipient, self.settings)
        except MailError as error:
            reason = str(error)[0].upper() + str(error)[1:]
            return Verdict.FAIL, f"{reason}. Check the MOBDESK_SMTP_ settings."
        return Verdict.OK, f"{self.settings.smtp_host} would take mail for {recipient}."

    def links(self) -> Finding:
        settings = self.settings
        if not settings.public_url:
            if settings.public_port:
                return Verdict.WARN, "MOBDESK_PUBLIC_PORT does nothing without MOBDESK_PUBLIC_URL."
            return Verdict.OK, "No public address, so no approval links or live calendars."
        if not settings.smtp_host:
            return (
                Verdict.WARN,
                "With no mail server there are live calendars, but no approval links.",
            )
        return Verdict.OK, f"They begin {settings.public_url}/link/. Only opening one can prove it."

    def pagers(self) -> Finding:
        if not self.settings.pagers:
            return Verdict.WARN, "No MOBDESK_ALERT_URLS, so life-safety alerts reach no pager."
        check_pagers(self.settings)
        known = count(len(self.settings.pagers), "pager")
        return Verdict.OK, f"{known}. Type /mobdesk test in Slack to send a test alert."
