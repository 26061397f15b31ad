"""Choosing which fires to follow in WFIGS, and how that is going."""

from bot.flows.ics209.importing import last_import_row
from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Row, Text, titled_list
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Values
from forms.engine.wording import count, listed, show_moment
from forms.questions.wfigs import BY, CODES, FEED
from storage.ics209 import skipped_agencies
from storage.wfigs import By, Ics209FeedChoice, current_feed
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.refusing import beside
from workflows.ics209 import feed
from workflows.ics209.preview import Preview
from workflows.ics209.routes import Ics209Route

router = Router()
router.job(Ics209Route.FEED_STALE)(feed.restate_freshness)
_MOST_AGENCIES = 40


def may_see(act: Act) -> bool:
    return access.is_coordinator(act) or access.is_admin(act)


def feed_line(act: Act) -> str:
    running = feed.running(act)
    if running is None:
        return "The WFIGS feed is off, so mobdesk knows only what is recorded or imported here."
    if trouble := feed.trouble(act):
        return f"⚠️ 209s are not confirmed. {trouble}"
    following = f"Following {listed(act.get(Ics209FeedChoice, running.choice_id).codes)} in WFIGS."
    if running.polled_at is None:
        return f"{following} The first check is under way."
    return f"{following} Last checked {show_moment(running.polled_at, act.setup.zone)}."


@router.board(10)
def on_the_board(act: Act, incident_ids: list[int] | None) -> list[Part]:
    if not (trouble := feed.trouble(act)):
        return []
    more = Button("Open", Ics209Route.FEED) if may_see(act) else None
    detail = f"{trouble} Reminders go on, marked not confirmed."
    return [Row("⚠️ The WFIGS feed is stale", detail, more)]


@router.screen(Ics209Route.FEED)
def feed_screen(act: Act) -> Card:
    access.require(may_see(act), "a coordinator or an admin")
    held, running = current_feed(act.session), feed.running(act)
    buttons = Buttons(
        Button("Choose fires", Ics209Route.FEED_CHOOSE, primary=not held),
        Button("Turn off", Ics209Route.FEED_OFF) if running else None,
        Button("Turn on", Ics209Route.FEED_ON, held.choice_id) if held and not running else None,
    )
    coordinator = access.is_coordinator(act)
    agencies = [
        Row(
            f"No reminders for {code} fires",
            button=Button("Remind again", Ics209Route.AGENCY, code, 1) if coordinator else None,
        )
        for code in skipped_agencies(act.session)[:_MOST_AGENCIES]
    ]
    return Card(
        "WFIGS",
        [
            Text(feed_line(act), strong=True),
            buttons if access.is_admin(act) else Text("An admin chooses which fires to follow."),
            Text(running.trouble if running and not feed.trouble(act) else ""),
            last_import_row(act) if coordinator else None,
            *agencies,
            Note("With the feed on, fires appear once they qualify, and filings clear reminders."),
        ],
    )


@router.form(Ics209Route.FEED_CHOOSE)
class ChooseFires(FormFlow):
    form = FEED

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        feed.require_admin(act)

    def prefill(self) -> Values:
        if held := current_feed(self.act.session):
            choice = self.act.get(Ics209FeedChoice, held.choice_id)
            return {BY: choice.by.value, CODES: ", ".join(choice.codes)}
        return {BY: By.CENTER.value}

    def submit(self, answers: Answers) -> Go:
        by = By(answers[BY])
        with beside(CODES):
            codes = feed.read_codes(by, answers[CODES])
        return Go(Ics209Route.FEED_PREVIEW, feed.ask_for_preview(self.act, by, codes).id)


@router.screen(Ics209Route.FEED_PREVIEW)
def preview(act: Act, choice_id: int) -> Card:
    feed.require_admin(act)
    choice, running = act.get(Ics209FeedChoice, choice_id), feed.running(act)
    title, again = (
        f"Follow {listed(choice.codes)}?",
        Button("Choose again", Ics209Route.FEED_CHOOSE),
    )
    if running and running.choice_id == choice.id:
        return Card("WFIGS", [Row("The feed is on", button=Button("Open", Ics209Route.FEED))])
    if choice.fetch_at:
        check = Button("Check again", Ics209Route.FEED_PREVIEW, choice.id)
        return Card(
            title, [Text("Asking WFIGS. You'll get the preview as a message."), Buttons(check)]
        )
    if not choice.preview:
        return Card(title, [Text(f"WFIGS couldn't be read. {choice.trouble}"), Buttons(again)])
    fires, seen = choice.preview["fires"], Preview(**choice.preview["preview"])
    found = (
        f"WFIGS has {count(fires, 'fire')} there. {seen.owing:,} would owe a 209 now"
        f" ({seen.overdue:,} overdue). The rest stay out of sight until they qualify."
    )
    turn_on = Button("Turn on", Ics209Route.FEED_ON, choice.id, primary=bool(fires))
    return Card(
        title,
        [
            Text(found if fires else "WFIGS has no fire there this year. Check the identifier."),
            Buttons(turn_on, again) if fires else Buttons(again, turn_on),
            *titled_list("Due first", seen.soonest, seen.owing),
            *titled_list("Take care", seen.cautions),
        ],
    )


@router.tap(Ics209Route.FEED_ON)
def turn_on(act: Act, choice_id: int) -> Go:
    feed.turn_on(act, act.get(Ics209FeedChoice, choice_id))
    return Go(Ics209Route.FEED)


@router.tap(Ics209Route.FEED_OFF)
def turn_off(act: Act) -> Go:
    feed.turn_off(act)
    return Go(Ics209Route.FEED)
