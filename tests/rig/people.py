"""A person in the workspace, and a channel."""

from concurrent.futures import ThreadPoolExecutor

from bot.sandbox.slack.surfaces import View
from bot.sandbox.slack.workspace import BOT_USER_ID
from tests.rig.screens import Home, Message, Modal, NotOnScreen, matching


class Reader:
    """Whatever has `messages` from the bot, oldest first."""

    @property
    def last_message(self):
        return self.message("")

    @property
    def text(self):
        return "\n\n".join(message.text for message in self.messages)

    @property
    def files(self):
        return [file for message in self.messages for file in message.files]

    def message(self, text):
        for message in reversed(self.messages):
            if text in message.text:
                return message
        raise self.missing(f"no message with {text!r}" if text else "no message")

    def missing(self, what):
        recent = [f"- {message.text} {message.buttons}" for message in self.messages[-4:]]
        failed = [f"! {call.method}: {call.error}" for call in self.rig.calls() if call.error]
        lines = [f"{self.name} has {what}.", *recent, *failed[-4:], *self.rig.violations[-4:]]
        return NotOnScreen("\n".join(lines))


class Room(Reader):
    def __init__(self, rig, channel):
        self.rig, self.channel = rig, channel
        self.id, self.name = channel.id, f"#{channel.name}"

    @property
    def messages(self):
        bot = self.rig.workspace.users[BOT_USER_ID]
        seen = self.rig.workspace.seen_by(bot, self.channel)
        return [Message(self.rig, message, None) for message in seen if message.user == bot.id]

    def archive(self):
        self.channel.is_archived = True

    def invite_bot(self):
        self.channel.members.add(BOT_USER_ID)

    def remove_bot(self):
        self.channel.members.discard(BOT_USER_ID)


class Person(Reader):
    def __init__(self, rig, user):
        self.rig, self.user = rig, user
        self.id = user.id

    def __repr__(self):
        return f"<Person {self.name}>"

    @property
    def name(self):
        return self.user.name

    @property
    def messages(self):
        workspace = self.rig.workspace
        with workspace.lock:
            mine = [
                message
                for channel in workspace.channels.values()
                for message in channel.messages.values()
                if message.user == BOT_USER_ID and self.id in (channel.user, message.only_for)
            ]
        return [Message(self.rig, message, self) for message in sorted(mine, key=lambda m: m.ts)]

    @property
    def in_modal(self):
        return bool(self.user.modals)

    @property
    def modal(self):
        if not self.in_modal:
            raise self.missing("no modal open")
        return Modal(self.rig, self.user.modals[-1], self)

    @property
    def home_as_is(self):
        if self.user.home is None:
            raise self.missing("an empty Home tab")
        return Home(self.rig, self.user.home, self)

    def home(self):
        self._start(self.rig.client.open_tab, "home")
        return self.home_as_is

    def command(self, line, channel=None):
        self.rig.typed.append(line)
        self._start(self.rig.client.command, channel.channel if channel else self._direct, line)

    def say(self, text, thread_ts=None):
        self.rig.typed.append(text)
        self._start(self.rig.client.say, self._direct, text, thread_ts)

    def mention(self, channel, text):
        self.rig.typed.append(text)
        self._start(self.rig.client.say, channel.channel, f"@mobdesk {text}")

    def fill(self, answers):
        self.modal.fill(answers)

    def submit(self, answers=None, *, times=1, together=False, confirm=True):
        self.fill(answers or {})
        client, view = self.rig.client, self.modal.surface
        if not self.modal.submit_label:
            raise self.modal.missing("No submit button")
        submission = client.submission(self.user, view)
        if submission is None:
            return
        with ThreadPoolExecutor(times if together else 1) as pool:
            sent = [pool.submit(client.submit, self.user, view, submission) for _ in range(times)]
        for one in sent:
            one.result()
        self.rig.settle()
        if confirm and self.in_modal and (asked := self._cleared_on_purpose(view)):
            self.submit(dict.fromkeys(asked, "Yes, leave it blank"))

    def _cleared_on_purpose(self, view):
        """The form's questions about fields that this person has just emptied."""
        emptied = [
            f"Did you mean to clear “{block['label']['text']}”?"
            for block, element in view.controls()
            if not view.entered.get((block["block_id"], element["action_id"]), True)
        ]
        values = self.modal.values
        return [label for label in emptied if label in values and values[label] is None]

    def close(self, *, everything=False):
        if not self.in_modal:
            raise self.missing("no modal to close")
        self.rig.client.close(self.user, everything=everything)
        self.rig.settle()

    def tap(self, label, near=None):
        screens = ([self.modal] if self.in_modal else []) + self.messages[::-1]
        for screen in screens:
            if (
                matching(label, [(text, None) for text in screen.buttons])
                and (near or "") in screen
            ):
                return screen.tap(label, near)
        raise (self.modal if self.in_modal else self).missing(f"no button {label!r}")

    def tap_on(self, screen, label, near=None):
        screen.tap(label, near, by=self)

    def act(self, surface, block, element, value=None):
        if surface not in self.user.modals:
            self.user.modals.clear()
        self.rig.client.act(self.user, surface, block, element, value)
        self.rig.settle()

    def update(self, **changes):
        """Change `name`, `deleted`, `is_admin`, `is_restricted` or `tz`, and tell the bot."""
        vars(self.user).update(changes)
        self.rig.client.event({"type": "user_change", "user": self.user.payload()})
        self.rig.settle()

    def send_action(self, action_id, value=None, *, on=None, block_id="raw"):
        button = {"type": "button", "action_id": action_id}
        button |= {} if value is None else {"value": value}
        surface = on.surface if on else self.user.home or self._made_up("home")
        self.act(surface, {"type": "actions", "block_id": block_id}, button)

    def send_submission(self, callback_id, *, private_metadata="", values=None):
        """Submit a modal that the bot never opened. Its inputs are labelled by block id."""
        values = values or {}
        blocks = [
            {
                "type": "input",
                "block_id": block_id,
                "optional": True,
                "label": {"type": "plain_text", "text": block_id},
                "element": {"type": "plain_text_input"},
            }
            for block_id in values
        ]
        view = self._made_up(
            "modal", blocks, callback_id=callback_id, private_metadata=private_metadata
        )
        self.user.modals = [view]
        submission = self.rig.client.submission(self.user, view)
        submission["view"]["state"]["values"] = values
        self.rig.client.submit(self.user, view, submission)
        self.rig.settle()

    def send_suggestion(self, action_id, typed="", *, block_id="raw", private_metadata=""):
        view = self._made_up("modal", private_metadata=private_metadata)
        select = {"action_id": action_id, "min_query_length": 0}
        options = self.rig.client.suggest(self.user, view, {"block_id": block_id}, select, typed)
        return [option["text"]["text"] for option in options]

    @property
    def _direct(self):
        return self.rig.workspace.direct(self.user)

    def _start(self, step, *args):
        self.user.modals.clear()
        step(self.user, *args)
        self.rig.settle()

    def _made_up(self, kind, blocks=(), **content):
        title = {"type": "plain_text", "text": "Made up"}
        content |= {"type": kind, "title": title, "blocks": list(blocks)}
        return View(self.rig.workspace.new_id("V"), content)
