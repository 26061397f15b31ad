"""Running on real Slack, from the checks at start to a clean stop."""

import errno
import os
import signal
import time
from contextlib import ExitStack
from wsgiref.types import WSGIApplication

from bot.delivery.pagers import check_pagers
from bot.server.logs import log, log_as_json
from bot.server.service import Service
from bot.server.settings import Settings
from bot.server.web import Listener, site, slack_pages
from bot.slack.api import BAD_TOKEN, Slack, SlackError
from bot.slack.socket_mode import Link, Socket, SocketError
from bot.slack.text import Json
from bot.web.site import PublicSite
from forms.engine.errors import BadInput


def serve(settings: Settings, *, http: bool) -> None:
    """Until SIGTERM or Ctrl-C."""
    settings.required("slack_bot_token")
    secret = settings.required("slack_signing_secret" if http else "slack_app_token")
    try_token(settings, "slack_bot_token")
    check_pagers(settings)
    signals: list[int] = []
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda number, _: signals.append(number))
    log_as_json(settings.log_level)
    with ExitStack() as running:
        service = Service(settings)
        running.callback(service.stop)
        pages = {**service.health.pages(), **(slack_pages(service.app) if http else {})}
        if not http:
            socket = Socket(service.app, Slack(secret, settings.slack_api_url))
            running.callback(socket.close)
            service.health.is_connected = socket.is_connected
        public = PublicSite(service.office) if settings.public_url else None
        listener = _listen(site(pages, public), settings.host, settings.port, "--port")
        running.callback(listener.close)
        if public and (port := settings.public_port):
            running.callback(_listen(public, settings.host, port, "MOBDESK_PUBLIC_PORT").close)
        if not http:
            socket.start(try_socket(settings))
        service.start()
        facts = {"mode": "http" if http else "socket", "host": settings.host, "port": listener.port}
        log.info("Ready", extra={"facts": facts | {"database": service.office.database.name}})
        # A signal handler may take no lock, so it sets no Event.
        while not signals:
            time.sleep(0.1)
        log.info("Stopping")
    log.info("Stopped")


def try_token(settings: Settings, field: str) -> Json:
    """Slack's answer to the simplest call that the token allows."""
    method = "auth.test" if field == "slack_bot_token" else "apps.connections.open"
    try:
        return Slack(settings.required(field), settings.slack_api_url).call(method)
    except SlackError as error:
        if error.code in (*BAD_TOKEN, "missing_scope"):
            raise BadInput(
                f"Slack refused {settings.variable(field)} ({error.code}). Copy it again from "
                "the app's settings. For GovSlack, also set SLACK_API_URL."
            ) from None
        advice = (
            f"Try again in {error.retry_after:.0f} s."
            if error.retry_after
            else "Check SLACK_API_URL and the network."
        )
        raise BadInput(
            f"Slack did not take a call at {settings.slack_api_url} ({error.code}). {advice}"
        ) from None


def try_socket(settings: Settings) -> Link:
    """A firewall may let Slack's API through and still block its WebSocket."""
    try:
        return Link(try_token(settings, "slack_app_token")["url"])
    except SocketError as error:
        raise BadInput(
            f"Cannot open Slack's WebSocket {error}. Allow WebSockets to that host in the "
            "firewall and proxy, or use --http."
        ) from None


def _listen(application: WSGIApplication, host: str, port: int, option: str) -> Listener:
    try:
        return Listener(application, host, port)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise BadInput(f"Port {port} is in use. Choose another with {option}.") from None
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        raise BadInput(
            f"Cannot listen on {host}, port {port}: {cause}. Check MOBDESK_HOST and {option}."
        ) from None
