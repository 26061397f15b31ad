"""Plain questions about drawdown, and what a level calls for."""

import re

from bot.flows.preparedness import cards, drawdown
from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ordering.naming import asks_yes_or_no, first_entry, mentions
from workflows.ordering.policy import OrderingPolicy
from workflows.preparedness import counting
from workflows.preparedness.drawdown import Line, Verdict
from workflows.preparedness.level import current_level
from workflows.preparedness.policy import PreparednessPolicy
from workflows.preparedness.routes import PreparednessRoute
from workflows.question.intents import Question

router = Router()
_LEVEL = re.compile(r"\b(?:level|pl) ?([1-5])\b", re.IGNORECASE)
_A_NUMBER_OF = re.compile(
    r"\b(?:send|spare|commit|lend)\w*\s+(?:out\s+)?(\d{1,3}|two|three|four|five)\b", re.IGNORECASE
)
_SPELLED = {"two": 2, "three": 3, "four": 4, "five": 5}
_LEADS = {Verdict.FINE: "Yes. ", Verdict.CAUTION: "Yes, with caution. "}
_LEADS |= dict.fromkeys([Verdict.BREACH, Verdict.TOO_FEW], "No. ")


@router.question(
    "drawdown.check",
    "can we send a hotshot crew",
    "can we spare 2 type 2 ia crews",
    "can we send a seat out of area",
    "can we commit a helicopter without breaching drawdown",
    "are we at drawdown",
    "are we below drawdown",
    "what is drawdown today",
    "how many hotshots do we have to keep",
    "how many airtankers or smokejumper loads are free",
    "drawdown for air attack at level 3",
    "how many type 1 helicopters do we need to keep",
    "how many crews or engines must we keep home",
    "draw down numbers",
)
def drawdown_check(act: Act, question: Question) -> Answer:
    access.require_member(act)
    asked, tally = _LEVEL.search(question.text), counting.today(act)
    source = "Counted as mobdesk's default: under the low figure is a breach, the high a caution."
    button = Button("See drawdown", PreparednessRoute.DRAWDOWN)
    if asked and int(asked[1]) != tally.level and counting.rows(act):
        there = counting.lines_at(act, int(asked[1]))
        keeps = "; ".join(f"{e.what}: {e.keep}" for e in _meant(act, question, there) or there)
        return Answer(f"At level {asked[1]}, {keeps or 'there are no figures'}.", source, button)
    if not tally.lines:
        return Answer(drawdown.nothing_to_count(act), button=button)
    lines = _meant(act, question, list(tally.lines))
    if not mentions(question.text, {"sending": ["send", "spare", "commit", "lend", "go"]}):
        return Answer(_status(question, lines, tally), source, button)
    if not lines:
        counted = ", ".join(line.what for line in tally.lines)
        return Answer(f"That has no drawdown figure. These do: {counted}.", source, button)
    number = _A_NUMBER_OF.search(question.text)
    sending = (_SPELLED.get(number[1].lower()) or int(number[1])) if number else 1
    leads = {_LEADS.get(line.after(sending), "") for line in lines}
    may_we = question.words[0] in ("can", "could", "may") and len(leads) == 1
    advice = " ".join(counting.advice(act, line, sending) for line in lines)
    return Answer((leads.pop() if may_we else "") + advice, source, button)


def _status(question: Question, lines: list[Line], tally: counting.Tally) -> str:
    text = "\n".join(map(drawdown.show_line, lines)) or f"{drawdown.summary(tally)}."
    counted = [line for line in lines or tally.lines if line.free is not None]
    if not (
        asks_yes_or_no(question.text)
        and counted
        and question.mentions("at", "below", "under", "in")
    ):
        return text
    below = any(line.after(0) is Verdict.BREACH for line in counted)
    return f"{'Yes' if below else 'No'}. {text}"


def _meant(act: Act, question: Question, lines: list[Line]) -> list[Line]:
    resources = act.policy[OrderingPolicy].resources
    named = mentions(question.text, {line.what: [line.what.removesuffix("s")] for line in lines})
    key = first_entry(question.text, resources)
    found = [e for e in lines if key and first_entry(e.what, resources) == key]
    found = found or [e for e in lines if any(e.what in each.keys for each in named)]
    # "A helicopter" is every type of one, and "a SEAT in Utah" is only that state's.
    found = found or [e for e in lines if _says_last_word(question, e)]
    return [e for e in found if _says_last_word(question, e)] or found


def _says_last_word(question: Question, line: Line) -> bool:
    return bool(mentions(question.text, {line.what: [line.what.split()[-1].removesuffix("s")]}))


@router.question(
    "preparedness.calls-for",
    "what does level 3 call for",
    "what does pl 4 mean",
    "what happens at preparedness level 5",
    "what changes at pl3",
    "what actions does this level call for",
)
def calls_for(act: Act, question: Question) -> Answer:
    access.require_member(act)
    asked = _LEVEL.search(question.text)
    level = int(asked[1]) if asked else current_level(act)
    button = Button("See the level", PreparednessRoute.STATUS)
    if level is None:
        return Answer("No level is set. Ask about one, such as level 3.", button=button)
    lines = [f"{cards.heading(act, level)}:", *(f"• {e}" for e in cards.calls_for(act, level)[0])]
    return Answer("\n".join(lines), cards.source_of(act.policy[PreparednessPolicy]), button)
