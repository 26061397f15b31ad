"""A person's own quiet hours, and handing their reminders to someone while away."""

from collections.abc import Iterator
from datetime import timedelta

from bot.ui.cards import Button, Buttons, Card, Go, Note, Row, Text
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Values
from forms.engine.times import local_day, midnight
from forms.engine.wording import show_day
from forms.questions.quiet import AWAY, BACK_ON, FROM, QUIET_HOURS, STAND_IN, UNTIL
from workflows.engine import access, audience
from workflows.engine.act import Act
from workflows.engine.deadlines import preferences
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.routes import DeadlineRoute

router = Router()
_LONGEST_AWAY = timedelta(days=60)


@router.screen(DeadlineRoute.SETTINGS)
def settings(act: Act) -> Card:
    me, policy = act.actor, act.policy[ReminderPolicy]
    hours = f"{policy.night_starts:%H%M} to {policy.night_ends:%H%M}"
    if has_own := me.quiet_from is not None:
        hours = f"{me.quiet_from:02}00 to {me.quiet_until:02}00"
    away = Row("Going to be away?", button=Button("Hand over", DeadlineRoute.AWAY))
    if stand_in := audience.stand_in_for(act, me.id):
        back = Button("I'm back", DeadlineRoute.HAND_BACK)
        away = Row(f"{act.name_of(stand_in)} has your reminders {_until(act, me.id)}", button=back)
    reset = Button("Use the center's hours", DeadlineRoute.RESET_QUIET_HOURS)
    parts = [
        Row(f"Your quiet hours are {hours}", button=Button("Change", DeadlineRoute.QUIET_HOURS)),
        Buttons(reset if has_own else None),
        away,
        *(
            Row(
                f"You have {act.name_of(each)}'s reminders {_until(act, each)}",
                button=_hand_back(each),
            )
            for each in audience.covered(act)
        ),
        Note(
            "Life safety, clocks that run in minutes and a first warning that can't wait reach you "
            f"at any hour. Overdue items come in one message a day, at {policy.daily_at:%H%M}"
            f"{' or when your quiet hours end' if has_own else ''}."
        ),
    ]
    return Card("Quiet hours and away", parts)


@router.form(DeadlineRoute.QUIET_HOURS)
class QuietHours(FormFlow):
    form = QUIET_HOURS

    def prefill(self) -> Values:
        me, policy = self.act.actor, self.act.policy[ReminderPolicy]
        if me.quiet_from is None:
            return {FROM: str(policy.night_starts.hour), UNTIL: str(policy.night_ends.hour)}
        return {FROM: str(me.quiet_from), UNTIL: str(me.quiet_until)}

    def submit(self, answers: Answers) -> Go:
        preferences.set_quiet_hours(self.act, (int(answers[FROM]), int(answers[UNTIL])))
        return Go(DeadlineRoute.SETTINGS)


@router.tap(DeadlineRoute.RESET_QUIET_HOURS)
def reset_quiet_hours(act: Act) -> None:
    preferences.set_quiet_hours(act, None)


@router.form(DeadlineRoute.AWAY)
class Away(FormFlow):
    form = AWAY

    def zone(self, answers: Answers) -> str:
        return _zone(self.act, self.act.actor_id)

    def check(self, answers: Answers) -> Iterator[Problem]:
        if reason := preferences.why_not_stand_in(self.act, answers[STAND_IN]):
            yield Problem(reason, STAND_IN)
        today = self.act.today(self.zone(answers))
        if not today < answers[BACK_ON] <= today + _LONGEST_AWAY:
            yield Problem(f"Pick a day in the next {_LONGEST_AWAY.days}.", BACK_ON)

    def submit(self, answers: Answers) -> Go:
        until = midnight(answers[BACK_ON], self.zone(answers))
        preferences.hand_over(self.act, answers[STAND_IN], until)
        return Go(DeadlineRoute.SETTINGS)


@router.tap(DeadlineRoute.HAND_BACK)
def hand_back(act: Act, person_id: str = "") -> None:
    preferences.hand_back(act, person_id or act.actor_id)


@router.screen(DeadlineRoute.COVERING)
def covering(act: Act, person_id: str) -> Card:
    """Sent to a stand-in as their turn begins or ends, and to whoever it is handed back to."""
    access.require(person_id == act.actor_id or access.is_member(act), "a member")
    name = act.name_of(person_id)
    if person_id == act.actor_id:
        hand_over = Buttons(Button("Hand over", DeadlineRoute.AWAY))
        return Card("Your reminders were handed back to you", [hand_over])
    if person_id not in audience.covered(act):
        return Card(f"You are no longer covering for {name}", [])
    parts = [
        Text(f"You get their reminders {_until(act, person_id)}, but not their right to sign."),
        Buttons(Button("See what is due", DeadlineRoute.MINE), _hand_back(person_id)),
    ]
    return Card(f"{name} is away and named you to cover", parts)


def _hand_back(person_id: str) -> Button:
    return Button("Hand back", DeadlineRoute.HAND_BACK, person_id)


def _until(act: Act, person_id: str) -> str:
    back = act.person(person_id).away_until or act.now
    return f"until {show_day(local_day(back, _zone(act, person_id)))}"


def _zone(act: Act, person_id: str) -> str:
    return act.person(person_id).zone or act.setup.zone
