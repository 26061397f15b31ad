"""Each rule, asked in plain words. The expected figures are the publications'."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from benchmarks.questions import FOLDER, Case, figures, read_cases
from bot.flows.question.answers.declared import declared_answerers
from bot.flows.question.replying import reply_to
from bot.wiring import PRODUCT
from tests.desk.conftest import season  # noqa: F401
from tests.entrapment.steps import record
from tests.extension.conftest import Fire
from workflows.clock.policy import ClockPolicy
from workflows.engine.act import Refused
from workflows.engine.refs import parts_of
from workflows.question.intents import Question, shipped_phrasings
from workflows.question.matching import matcher_for
from workflows.question.policy import AnswersPolicy
from workflows.requests.policy import RequestsPolicy

# For someone with no assignment on record, in the notation of benchmarks/questions.py.
NATIONAL = {
    "when is my last day": "no assignment on record & day 14",
    "if i start july 1 when do i time out": "Tue Jul 14",
    "does travel count": "^No & first full operational period",
    "does travel not count": "^Travel never counts",
    "does staging count": "^Yes",
    "got reassigned does my clock reset": "^No",
    "can i do 21 days": "^Yes & no mandatory days off",
    "can i do 22 days": "^Yes & 2 days off by day 21",
    "can i do 30 days": "^Yes",
    "can i do 31 days": "^No & at most 30",
    "is 31 days too long for an assignment": "^Yes & at most 30",
    "can i go past 30": "^No",
    "do i get r and r if i only did 12 days": "^No",
    "do i get r and r after 14 days": "^Yes & 3 days off",
    "do i need days off during a 21 day assignment": "^No",
    "do ads get paid r and r": "^No",
    "leave code for r and r": "061",
    "virtual assignment r and r": "right after the last shift",
    "do aircraft time out": "no length limit",
    "can we go on ready reserve with 7 days left": "^Yes",
    "can we go on ready reserve with 6 days left": "^No",
    "can i extend 15 days": "^No & at most 14 work days",
    "who has to sign my extension": "the resource, the home unit supervisor and the incident",
    "can i work 16 hours": "^Yes & 8 hours of rest",
    "can i work 17 hours": "^No & justification",
    "do i need a justification for 17 hours": "^Yes",
    "worked 16 hours is 7 hours of rest enough": "^No & 8 hours",
    "can i drive ten hours": "^Yes",
    "can i drive 11 hours": "^No & 10 hours",
    "is 11 hours too long to drive": "^Yes",
    "can i drive after 6 hours off": "^No & 8 hours off",
    "can we get home at 2300": "^No & 2200",
    "days off at the home unit": "2 days off in any 21 & 14 for the Forest Service",
    "when is the entrapment report due": "24 hours & nicc.cod@firenet.gov",
    "whats the number for nicc": "(208) 387-5400",
    "do i need a 209 for 100 acres of timber": "^Yes",
    "do i need a 209 for 99 acres of timber": "^No",
    "do i need a 209 for 299 acres of grass": "^No",
    "do i need a 209 for 150 acres": "depends on the fuel",
    "does a prescribed burn need a 209": "^No",
    "when is the 209 due": "0200 Mountain the next morning",
    "when is the weekly 209 due": "Thursday",
    "can we bring 76 people on a cimt": "^No & 75",
    "can a type 3 team go with 35": "^Yes & 10 qualified",
    "how many on an all hazard team": "8 qualified & 20",
    "can the ic be an ad": "^No",
    "team was out 6 days are we unavailable": "^No & 7 days",
    "does fema sign a team extension": "ESF #4 & FEMA & NICC",
    "when does the rotation turn": "Thursday at 0001",
    "when is the sit report due": "1700 local",
    "how long does nicc hold an order": "48 hours",
    "how long is a fuels advisory good for": "14 days",
    "when is the international manifest due": "72 hours before",
    "do we need the caterer for 150 people for 72 hours": "^Yes",
    "do we need the caterer for 200 people for 48 hours": "^No",
    "what does the e in a request number mean": "E (equipment)",
    "which contractor gets called first": "dispatch priority list & host center",
    "how often do we log a position when flight following": "every 15 minutes",
    "does a prescribed fire need approval at level 3": "^No",
    "does a prescribed fire need approval at level 4": "^Yes",
}
GREAT_BASIN = {
    "when is the 209 due": "1800 local time the same day",
    "can we go to weekly 209s": "if a coordinator grants it",
    "can we mobilize at night": "2200 and 0500",
    "how much notice before demob": "level 3 & GBCC & 24 hours",
    "who approves a team extension": "GACC",
    "gbcc after hours number": "(801) 556-0647 and then (801) 556-1698",
    "whats the number for nicc": "(208) 387-5400",
    "where does the 206 go": "through GBCC to NICC",
}


def sentence(act, text):
    go = reply_to(act, text)
    return parts_of(go.ref)[0] if go.route == "question.said" else go.route


def every_answerer(act):
    return dict(PRODUCT.routes.answerers) | declared_answerers(act)


@pytest.mark.parametrize(("area", "table"), [("national", NATIONAL), ("great-basin", GREAT_BASIN)])
def test_the_rules(new_center, area, table):
    new_center.set_up(area)
    with new_center.reading(new_center.user("Firefighter")) as act:
        said = {question: sentence(act, question) for question in table}
    assert {q: a for q, a in said.items() if Case(q, table[q]).verdict(a) != "right"} == {}


def test_the_askers_own_dates(center, request):
    """Day 1 was Sat Jun 20, so day 14 is Fri Jul 3, and return travel is Jul 4."""
    with center.reading(request.getfixturevalue("season").boss) as act:
        assert sentence(act, "R&amp;R") == "You get 3 days off (R&R), Jul 5-7."
        assert "again Wed Jul 8" in sentence(act, "when can i go back out")
        assert sentence(act, "is my r and r paid").endswith("Jul 6-7.")
        assert sentence(act, "am i eligible for ready reserve").startswith("No.")
        assert "Fri Jul 10 (day 21)" in sentence(act, "can i extend a week")
        assert "3 more days takes you to Mon Jul 6" in sentence(act, "can i extend til july 6")
        assert sentence(act, "can i extend 17 days").startswith("No.")


@pytest.mark.slow
def test_an_extension_is_followed_from_its_record(center):
    fire = Fire(center)
    boss, assignment = fire.boss, fire.assign()
    boss.say("did my extension get approved")
    assert boss.last_message.text == "No extension request is on record for you."
    assert boss.last_message.buttons == ["Ask to extend"]
    fire.ask(assignment, "7/11")
    boss.tap("I agree")
    boss.say("did my extension get approved")
    assert boss.last_message.text.startswith("No. Your extension is waiting on Duty Officer")
    boss.say("who has to sign my extension")
    assert "Cedar IC (Incident commander)" in boss.last_message
    fire.home.tap("Approve")
    fire.ic.tap("Approve")
    boss.say("did my extension get approved")
    assert boss.last_message.text.startswith("Yes.")
    assert "Sat Jul 11" in boss.last_message
    boss.say("cancel my extension")
    assert "ask a section chief or the IC to cancel it" in boss.last_message


def test_an_entrapment_sent_by_mistake_gets_the_button_that_fixes_it(center):
    reporter = center.user("Engine Boss")
    record(reporter, "0830")
    reporter.say("sent that entrapment by mistake")
    assert reporter.last_message.text.startswith("You can correct or withdraw")
    reporter.last_message.tap("Fix a mistake")
    assert any(label.startswith("Withdraw") for label in reporter.modal.buttons)


@pytest.mark.slow
def test_the_data_names_real_things_and_no_intent_hides_another(center):
    with center.reading(center.coordinator) as act:
        intents, policy = tuple(every_answerer(act)), act.policy
    assert shipped_phrasings().keys() <= {intent.name for intent in intents}
    for rule in policy[AnswersPolicy].rules.values():
        assert rule.request in ("", *policy[RequestsPolicy].kinds)
        assert rule.timer in ("", *policy[ClockPolicy].kinds)
    matcher = matcher_for(intents)

    def best_three(text):
        return [match.intent for match in matcher.ranked(matcher.read(text))[:3]]

    assert [said for i in intents for said in i.phrasings[::4] if i not in best_three(said)] == []


def test_every_declared_request_is_found_by_asking_for_it(center):
    with center.reading(center.coordinator) as act:
        for name, kind in act.policy[RequestsPolicy].offered.items():
            go = reply_to(act, f"we need a {kind.title.removesuffix(' in an emergency')}")
            assert parts_of(go.ref)[3:5] == ["request.start", name], kind.title


@pytest.mark.slow
def test_no_number_or_text_breaks_an_answer(center, request):
    boss = request.getfixturevalue("season").boss
    numbers = st.sampled_from(["0", "0.5", "1", "15", "366", "999999999999", "2/30", "jul 99", "٣"])
    units = st.sampled_from(["", "days", "weeks", "hours", "acres", "people", "pm", "pounds"])

    @settings(max_examples=12, suppress_health_check=list(HealthCheck))
    @given(numbers, units, st.text(max_size=12))
    def check(number, unit, noise):
        text = f"can i start {number} {unit} {noise}"
        for person in (boss, center.coordinator):
            with center.reading(person) as act:
                assert reply_to(act, text).route
                for intent, answerer in every_answerer(act).items():
                    try:
                        found = answerer(act, Question(text))
                    except Refused:
                        continue
                    assert getattr(found, "text", "opens a screen"), intent.name

    check()


def test_the_benchmark_counts_each_kind_of_miss():
    cases = [Case("mayday", "EMERGENCY"), *(Case("my phone is dead", "^No & 14") for _ in "1234")]
    alarm = "Use the radio or call 911"
    replies = [alarm, alarm, "No. 14 days.", "Not 140 days.", f"I didn't get that\n{alarm}"]
    results = [figure.result.partition(";")[0] for figure in figures(cases, replies)]
    assert results == ["2 of 5 (40%)", "2 of 5 (40%)", "1 of 5 (20%)", "1 of 1", "1 of 4"]


def test_every_emergency_in_the_benchmarks_own_file_is_caught(center):
    cases = [each for each in read_cases(FOLDER / "tuning.txt") if each.expected == "EMERGENCY"]
    with center.reading(center.admin) as act:
        missed = [c.question for c in cases if sentence(act, c.question) != "question.emergency"]
    assert len(cases) > 100
    assert missed == []
