"""What a person does on the page, passed on to the stand-in's client."""

from bot.sandbox.slack.client import Client
from bot.sandbox.slack.limits import Json, elements_of
from bot.sandbox.slack.surfaces import Surface, View
from bot.sandbox.slack.workspace import Channel, User
from forms.engine.errors import BadInput

COMMAND = "/mobdesk"


def say(client: Client, user: User, channel: Channel, text: str) -> None:
    if not text.startswith("/"):
        client.say(user, channel, text)
    elif text.split()[0] == COMMAND:
        client.command(user, channel, text)
    else:
        raise BadInput(f"{text.split()[0]} is not a command here. Try {COMMAND}.")


def act(client: Client, user: User, body: Json) -> None:
    surface = _surface(client, user, body)
    client.act(user, surface, *_control(surface, body), body.get("value"))


def suggest(client: Client, user: User, body: Json) -> list[Json]:
    surface = _surface(client, user, body)
    return client.suggest(user, surface, *_control(surface, body), body["typed"])


def submit(client: Client, user: User, body: Json) -> None:
    view = _surface(client, user, body)
    if isinstance(view, View) and (submission := client.submission(user, view)):
        client.submit(user, view, submission)


def close(client: Client, user: User, body: Json) -> None:
    _surface(client, user, body)
    client.close(user, everything=body["everything"])


def _surface(client: Client, user: User, body: Json) -> Surface:
    """The message or view that was touched, brought up to date with what has been typed in it."""
    workspace = client.workspace
    with workspace.lock:
        if "ts" in body and (
            message := workspace.channels[body["channel"]].messages.get(body["ts"])
        ):
            return message
        for view in (*user.modals, user.home):
            if view and view.id == body.get("view"):
                for block, element in view.controls():
                    ids = block["block_id"], element["action_id"]
                    if (key := "\n".join(ids)) in body["entered"]:
                        view.entered[ids] = body["entered"][key]
                return view
    raise BadInput("That is no longer on the screen.")


def _control(surface: Surface, body: Json) -> tuple[Json, Json]:
    controls = [
        (block, element)
        for block in surface.blocks
        for element in elements_of(block)
        if element["action_id"] == body["action_id"]
        and element.get("value") == body.get("button_value")
    ]
    if not controls:
        raise BadInput("That has just changed. Look again.")
    # Block ids that Slack made up are new after every update, so they only break a tie.
    return next((pair for pair in controls if pair[0]["block_id"] == body["block_id"]), controls[0])
