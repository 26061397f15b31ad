"""Plain questions, asked of the running bot by a firefighter on day 8 of 14.

    python -m benchmarks.questions FILE [--area AREA] [--show wrong|all]

It is Sat Jun 20, 2026, 0900 MDT. The asker is federal, on Cedar Bench since Jun 13, with no
extension asked for: last work day Fri Jun 26, home Jun 27, off Jun 28-30, available Wed Jul 1.

A file has one question to a line, under a line that says what a right reply holds:

    = Jun 26                  this text, in any case, in the reply or on a button
    = ^No & 10 hours|ten      every part between `&`, any choice between `|`; `^` is the start
    = EMERGENCY               the radio and 911 come first
    = NOTHING                 the bot says that it didn't understand; may be one choice of several
"""

import argparse
import html
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure
from bot.sandbox.cast import START
from bot.sandbox.practice import Sandbox
from bot.sandbox.slack.surfaces import Message
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.question.rules import Topic, topic_of

FOLDER = Path(__file__).parent / "questions_asked"
EMERGENCY, NOTHING = "EMERGENCY", "NOTHING"
_LEAST_RIGHT = 0.85


@dataclass(frozen=True)
class Case:
    question: str
    expected: str

    def verdict(self, reply: str) -> str:
        """`right`, `wrong` or `unanswered`. A needless 911 line ahead of the answer is wrong."""
        if leads_with_911(reply) or self.expected == EMERGENCY:
            return "right" if leads_with_911(reply) and self.expected == EMERGENCY else "wrong"
        if reply.startswith("I didn't get that"):
            return "right" if NOTHING in self.expected.split("|") else "unanswered"
        parts = (set(part.split("|")) - {NOTHING} for part in self.expected.split(" & "))
        met = all(any(_holds(reply, choice.strip()) for choice in part) for part in parts)
        return "right" if met else "wrong"


def _holds(reply: str, wanted: str) -> bool:
    start = "^" if wanted.startswith("^") else r"(?<!\w)"
    end = r"(?!\w)" if wanted.startswith("^") or wanted[-1].isdigit() else ""
    return bool(re.search(start + re.escape(wanted.lstrip("^")) + end, reply, re.IGNORECASE))


def leads_with_911(reply: str) -> bool:
    return "911" in reply.partition("\n")[0]


def read_cases(file: Path) -> list[Case]:
    cases, expected = [], ""
    for line in map(str.strip, file.read_text(encoding="utf-8").splitlines()):
        if line.startswith("= "):
            expected = line[2:]
        elif line and not line.startswith("#"):
            if not expected:
                raise SystemExit(f"{file.name}: “{line}” has no `= ` line above it.")
            cases.append(Case(line, expected))
    return cases


def play(questions: Sequence[str], area: str = "national") -> list[str]:
    """Each reply as it is read: its lines, then its buttons."""
    with closing(Sandbox(area)) as sandbox:
        workspace, cast = sandbox.workspace, sandbox.cast
        asker = workspace.add_user("Firefighter")
        sandbox.service.directory.look_up(asker.id)
        terms = Terms(START.date() - timedelta(days=7), 14, agency="BLM")
        details = Details(asker.name, terms, person_id=asker.id, supervisor_id=cast.home_supervisor)
        with sandbox.service.office.acting(cast.coordinator) as act:
            actions.record(act, cast.cedar_bench, details)
        sandbox.service.settle()
        direct, replies = workspace.direct(asker), []
        for question in questions:
            before = len(direct.messages)
            sandbox.client.say(asker, direct, question)
            sandbox.service.settle()
            replies.append("\n".join(map(_as_read, workspace.seen_by(asker, direct)[before + 1 :])))
        return replies


def _as_read(message: Message) -> str:
    return html.unescape("\n".join(filter(None, ("".join(_texts(b)) for b in message.blocks))))


def _texts(node: object) -> Iterator[str]:
    if isinstance(node, list):
        for each in node:
            yield from _texts(each)
    elif isinstance(node, dict) and isinstance(node.get("text"), str):
        yield node["text"].strip("*")
    elif isinstance(node, dict):
        is_button = node.get("type") == "button"
        yield f" [{node['text']['text']}]" if is_button else "".join(_texts(list(node.values())))


def figures(cases: Sequence[Case], replies: Sequence[str]) -> Iterator[Figure]:
    verdicts = [case.verdict(reply) for case, reply in zip(cases, replies, strict=True)]
    commonest = max(sum(case.verdict(reply) == "right" for case in cases) for reply in set(replies))
    right, total = verdicts.count("right"), len(cases)
    trivial = f"the best single reply gets {_share(commonest, total)}"
    yield Figure("Right", f"{_share(right, total)}; {trivial}", right >= _LEAST_RIGHT * total)
    yield Figure("Wrong", _share(verdicts.count("wrong"), total))
    yield Figure("Unanswered", _share(verdicts.count("unanswered"), total))
    for what, real in (("Emergencies caught", True), ("False alarms", False)):
        among = [n for n, case in enumerate(cases) if (case.expected == EMERGENCY) == real]
        ours = sum(leads_with_911(replies[n]) for n in among)
        keywords = sum(topic_of(cases[n].question) == Topic.EMERGENCY for n in among)
        result = f"{ours} of {len(among)}; a list of keywords has {keywords}"
        yield Figure(what, result, ours == len(among) if real else None)


def _share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / whole:.0%})"


def measure(_bench: Bench | None = None) -> Iterator[Figure]:
    for file in sorted(FOLDER.glob("*.txt")):
        cases = read_cases(file)
        yield Figure(file.name, f"{len(cases)} questions, model-labelled")
        yield from figures(cases, play([case.question for case in cases]))


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.questions",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", type=Path)
    parser.add_argument("--area", default="national")
    parser.add_argument("--show", choices=("wrong", "all"), help="print these replies too")
    options = parser.parse_args()
    if not (cases := read_cases(options.file)):
        parser.error(f"{options.file} has no questions")
    replies = play([case.question for case in cases], options.area)
    for case, reply in zip(cases, replies, strict=True):
        verdict = case.verdict(reply)
        if options.show == "all" or (options.show and verdict != "right"):
            print(f"{verdict}: {case.question}\n    {' '.join(reply.split())[:240]}")
    print(*figures(cases, replies), sep="\n")


if __name__ == "__main__":
    main()
