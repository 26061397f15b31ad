"""The Bolt app. A handful of listeners serve every workflow, by way of the routes."""

import logging
import os
import re
from functools import partial

from slack_bolt import Ack, App
from slack_bolt.authorization import AuthorizeResult

from bot.server.background import Background
from bot.server.logs import log_failure
from bot.slack.directory import Directory
from bot.slack.inputs import ACTION, users_in
from bot.slack.questions import Questions, is_from_a_person
from bot.slack.rush import Rush
from bot.slack.submissions import Submissions
from bot.slack.surfaces import Surfaces
from bot.slack.taps import Taps
from bot.slack.text import Json
from bot.slack.visit import FORM

COMMAND = "/mobdesk"


def build_app(
    surfaces: Surfaces,
    directory: Directory,
    background: Background,
    rush: Rush,
    signing_secret: str,
) -> App:
    app = _bare_app(surfaces, signing_secret)
    taps, submissions = Taps(surfaces, background), Submissions(surfaces, background, rush)
    questions = Questions(surfaces, background)

    @app.command(COMMAND)
    def command(ack: Ack, body: Json) -> None:
        directory.meet([body["user_id"]])
        taps.command(body)
        ack()

    @app.action(re.compile(""))
    def button(ack: Ack, body: Json) -> None:
        directory.meet([body["user"]["id"], *users_in(body.get("view") or {})])
        taps.button(body)
        ack()

    @app.view_submission(FORM)
    def submission(ack: Ack, body: Json) -> None:
        directory.meet([body["user"]["id"], *users_in(body["view"])])
        ack(**submissions.submit(body))

    @app.view_closed(FORM)
    def closed(ack: Ack, body: Json) -> None:
        submissions.closed(body)
        ack()

    @app.options(ACTION)
    def search(ack: Ack, body: Json) -> None:
        ack({"options": submissions.search(body)})

    @app.event("app_home_opened")
    def home_opened(event: Json) -> None:
        if event.get("tab") == "home":
            directory.meet([event["user"]])
            background.run("Home", partial(surfaces.publish_home, event["user"]))

    @app.event("message")
    @app.event("app_mention")
    def question(body: Json, event: Json) -> None:
        if is_from_a_person(body):
            directory.meet([event["user"]])
            questions.asked(body)

    @app.event("user_change")
    def person_changed(event: Json) -> None:
        # Events can come late or twice, so Slack is asked how things stand now.
        directory.look_up_soon(event["user"]["id"])

    @app.error
    def failed(error: Exception) -> None:
        log_failure("a listener", error)

    return app


def _bare_app(surfaces: Surfaces, signing_secret: str) -> App:
    # Bolt would take these as a wish for its OAuth flow, and mobdesk serves one workspace.
    for name in ("SLACK_CLIENT_ID", "SLACK_CLIENT_SECRET"):
        os.environ.pop(name, None)
    client = surfaces.slack.client
    # Bolt logs whole payloads when it is chatty, and those hold what people typed.
    quiet = logging.getLogger("mobdesk.bolt")
    quiet.setLevel(logging.ERROR)

    def authorize(enterprise_id: str | None, team_id: str | None) -> AuthorizeResult:
        return AuthorizeResult(enterprise_id=enterprise_id, team_id=team_id, bot_token=client.token)

    return App(
        # Bolt sets the level of the logger of this name, so it must not be our own.
        name=quiet.name,
        logger=quiet,
        client=client,
        # Bolt's own would call auth.test on the way to an ack.
        authorize=authorize,
        signing_secret=signing_secret,
        # Listeners run on the thread of their request, not in Bolt's pool of five. They do only
        # database work there, and leave each Slack call to `background`.
        process_before_response=True,
    )
