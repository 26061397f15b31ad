"""Messages, modals and Home as a person reads them."""

import html
import re
from datetime import date, time

from bot.sandbox.slack.limits import elements_of, options_of
from bot.sandbox.slack.surfaces import takes_many


class NotOnScreen(AssertionError):
    pass


def matching(wanted, pairs):
    """Of (label, thing) pairs, those labelled exactly so, else those whose label starts so."""
    exact = [pair for pair in pairs if pair[0] == wanted]
    return exact or [pair for pair in pairs if pair[0].startswith(wanted)]


class Screen:
    def __init__(self, rig, surface, person):
        self.rig, self.surface, self.person = rig, surface, person

    def __repr__(self):
        return f"<{type(self).__name__} {self.text!r}>"

    def __contains__(self, text):
        return text in self.text

    @property
    def blocks(self):
        return self.surface.blocks

    @property
    def text(self):
        """All that can be read, without markup. Buttons are in `buttons`."""
        return "\n".join(line for block in self.blocks for line in self._lines(block))

    @property
    def buttons(self):
        return [label for label, _ in self._tappable()]

    def element(self, label, near=None):
        return self._target(label, near)[1]

    def tap(self, label, near=None, *, by=None):
        (by or self.person).act(self.surface, *self._target(label, near))

    def choose(self, placeholder, wanted):
        selects = [
            (self._read(element.get("placeholder")), (block, element))
            for block in self.blocks
            for element in elements_of(block)
            if element["type"] not in ("button", "overflow")
        ]
        block, element = self._one("select", placeholder, selects)
        self.person.act(self.surface, block, element, self._value(block, element, wanted))

    def missing(self, what):
        buttons = " ".join(f"[{label}]" for label in self.buttons)
        return NotOnScreen(f"{what}. On screen:\n{self.text}\n{buttons}")

    def _one(self, kind, wanted, pairs):
        found = matching(wanted, pairs)
        if len(found) != 1:
            labels = [label for label, _ in pairs]
            raise self.missing(f"{len(found) or 'No'} {kind}s match {wanted!r} among {labels}")
        return found[0][1]

    def _tappable(self):
        for block in self.blocks:
            for element in elements_of(block):
                if element["type"] == "button":
                    yield self._read(element["text"]), (block, element, None)
                elif element["type"] == "overflow":
                    for option in element["options"]:
                        yield self._read(option["text"]), (block, element, option)

    def _target(self, label, near):
        pairs = list(self._tappable())
        if near is not None:
            # The first such button in or after the first block that has the text.
            lines = ["\n".join(self._lines(block)) for block in self.blocks]
            start = next((index for index, text in enumerate(lines) if near in text), None)
            if start is None:
                raise self.missing(f"Nothing says {near!r}")
            after = [pair for pair in pairs if self.blocks.index(pair[1][0]) >= start]
            pairs = matching(label, after)[:1] or after
        return self._one("button", label, pairs)

    def _read(self, text):
        if not text:
            return ""
        if text["type"] == "plain_text":
            return text["text"]
        plain = re.sub(r"<([^<>|]*)(?:\|([^<>]*))?>", self._link, text["text"])
        plain = re.sub(r"(?<!\w)([*_`])(?=\S)(.+?)(?<=\S)\1(?!\w)", r"\2", plain)
        return re.sub("&(amp|lt|gt);", lambda match: html.unescape(match[0]), plain)

    def _link(self, match):
        target, label = match.groups()
        workspace = self.rig.workspace
        named = workspace.users.get(target[1:]) or workspace.channels.get(target[1:])
        return target[0] + named.name if named else label or target

    def _lines(self, block):
        texts = [block.get("text"), *block.get("fields", []), block.get("label"), block.get("hint")]
        if block["type"] == "context":
            texts = block["elements"]
        for element in elements_of(block):
            if element["type"] in ("radio_buttons", "checkboxes"):
                texts += [o.get(key) for o in element["options"] for key in ("text", "description")]
        return [self._read(text) for text in texts if text]

    def _offered(self, block, element, typed):
        if "external" in element["type"]:
            options = self.rig.client.suggest(self.person.user, self.surface, block, element, typed)
        else:
            options = options_of(element)
        return [(self._read(option["text"]), option) for option in options]

    def _value(self, block, element, wanted):
        if wanted is None:
            return None
        if takes_many(element):
            several = wanted if isinstance(wanted, list) else [wanted]
            return [self._single(block, element, one) for one in several]
        return self._single(block, element, wanted)

    def _single(self, block, element, wanted):
        kind = element["type"]
        if kind == "file_input":
            name, data = wanted
            self.rig.typed += [name, data[:100_000].decode(errors="replace")]
            file = self.rig.workspace.add_file(name, self.person.id, data)
            return file.payload(self.rig.server.url)
        if "users" in kind or "conversations" in kind:
            return wanted if isinstance(wanted, str) else wanted.id
        if kind == "datepicker":
            return date.fromisoformat(str(wanted)).isoformat()
        if kind == "timepicker":
            return f"{time.fromisoformat(str(wanted)):%H:%M}"
        self.rig.typed.append(str(wanted))
        if kind == "plain_text_input":
            return str(wanted) if element.get("multiline") else str(wanted).replace("\n", " ")
        if wanted is True and len(element.get("options", [])) == 1:
            return element["options"][0]
        return self._one("option", str(wanted), self._offered(block, element, str(wanted)))


class Message(Screen):
    @property
    def text(self):
        return super().text if self.blocks else self.fallback

    @property
    def fallback(self):
        """What the notification says."""
        return self._read({"type": "mrkdwn", "text": self.surface.text})

    @property
    def files(self):
        return [self.rig.workspace.files[file_id] for file_id in self.surface.files]

    @property
    def ts(self):
        return self.surface.ts

    @property
    def thread_ts(self):
        return self.surface.thread_ts

    @property
    def edits(self):
        return self.surface.edits

    def __eq__(self, other):
        return isinstance(other, Message) and self.surface is other.surface

    def tap(self, label, near=None, *, by=None):
        if not (by or self.person):
            raise TypeError("Say who taps a channel's message: message.tap(label, by=person)")
        super().tap(label, near, by=by)

    def delete(self):
        del self.rig.workspace.channels[self.surface.channel].messages[self.ts]


class Home(Screen):
    pass


class Modal(Screen):
    @property
    def title(self):
        return self._read(self.surface.content["title"])

    @property
    def submit_label(self):
        return self._read(self.surface.content.get("submit"))

    @property
    def labels(self):
        return [label for label, _ in self._inputs()]

    @property
    def errors(self):
        errors = self.surface.errors
        ids = {block["block_id"]: label for label, (block, _) in self._inputs()}
        return {label: errors[block_id] for block_id, label in ids.items() if block_id in errors}

    @property
    def values(self):
        """What each input holds: text, option labels, ISO dates, ids or file names."""
        return {label: self._shown(self.surface.value(*pair)) for label, pair in self._inputs()}

    def options(self, label, typed=""):
        block, element = self._one("input", label, self._inputs())
        return [text for text, _ in self._offered(block, element, typed)]

    def fill(self, answers):
        for label, wanted in answers.items():
            block, element = self._one("input", label, self._inputs())
            value = None if wanted is False else self._value(block, element, wanted)
            self.rig.client.act(self.person.user, self.surface, block, element, value)
            if block.get("dispatch_action"):
                self.rig.settle()

    def missing(self, what):
        errors = f", errors {self.errors}" if self.errors else ""
        return super().missing(f"{what} in the modal {self.title!r}{errors}")

    def _inputs(self):
        blocks = [block for block in self.blocks if block["type"] == "input"]
        return [(self._read(block["label"]), (block, block["element"])) for block in blocks]

    def _shown(self, value):
        if isinstance(value, list):
            return [self._shown(one) for one in value]
        if isinstance(value, dict):
            return value.get("name") or self._read(value["text"])
        return value
