"""app.yaml asks for what the code uses, and for nothing more."""

import re
from pathlib import Path

from bot.slack.listeners import COMMAND
from tests.rig.center import MANIFEST, SCOPES

BOT = Path(__file__).parents[2] / "bot"
SOURCE = "\n".join(f.read_text() for f in BOT.rglob("*.py") if "sandbox" not in f.parts)

# From Slack's reference for each method and event.
METHOD_SCOPES = {
    "auth.test": None,
    "apps.connections.open": None,
    "chat.postEphemeral": "chat:write",
    "chat.postMessage": "chat:write",
    "chat.update": "chat:write",
    "conversations.open": "im:write",
    "files.completeUploadExternal": "files:write",
    "files.getUploadURLExternal": "files:write",
    "users.info": "users:read",
    "users.list": "users:read",
    "views.open": None,
    "views.publish": None,
    "views.update": None,
}
EVENT_SCOPES = {
    "app_home_opened": None,
    "app_mention": "app_mentions:read",
    "message.im": "im:history",
    "user_change": "users:read",
}


def test_the_events_subscribed_to_are_the_events_listened_for():
    subscribed = MANIFEST["settings"]["event_subscriptions"]["bot_events"]
    assert {name.split(".")[0] for name in subscribed} == set(
        re.findall(r'app\.event\("(\w+)"', SOURCE)
    )


def test_the_scopes_are_exactly_those_the_calls_and_events_need():
    called = set(re.findall(r'\.call\(\s*"([a-z]+\.[A-Za-z.]+)"', SOURCE))
    events = MANIFEST["settings"]["event_subscriptions"]["bot_events"]
    needed = {METHOD_SCOPES[method] for method in called} | {EVENT_SCOPES[e] for e in events}
    others = {"commands": "app.command(", "files:read": ".download(", "files:write": ".upload("}
    others["users:read.email"] = 'profile.get("email")'
    needed |= {scope for scope, use in others.items() if use in SOURCE}
    assert set(SCOPES) == needed - {None}


def test_the_command_and_each_word_in_its_hint_are_served(center):
    [command] = MANIFEST["features"]["slash_commands"]
    assert command["command"] == COMMAND
    words = {item.word for item in center.service.routes.menu_items}
    assert set(re.findall(r"\w+", command["usage_hint"])) <= words


def test_home_and_direct_messages_are_switched_on():
    assert MANIFEST["features"]["app_home"] == {
        "home_tab_enabled": True,
        "messages_tab_enabled": True,
        "messages_tab_read_only_enabled": False,
    }
