"""Timeline pictures of an incident's resources or an area's teams."""

from typing import Any

from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Reply, Row, or_else
from bot.ui.pickers import incident_choices
from bot.ui.router import Attachment, FormFlow, Router
from forms.documents.timeline import Picture, ask
from forms.engine.fields import Field, Option
from forms.engine.form import Answers
from forms.engine.wording import count
from storage.engine.incident import Incident, incidents_of
from storage.team import all_teams
from workflows.assignment.rights import may_list
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.refs import Arg
from workflows.engine.routes import RouteName
from workflows.timeline import rows as timeline
from workflows.timeline.routes import TimelineRoute

# Pictures sent for one tap. A large incident has dozens, and the most pressing rows come first.
AT_ONCE = 4
_OWN_INCIDENTS = 10

router = Router()


@router.screen(TimelineRoute.PICK)
def pick(act: Act) -> Card:
    own = incidents_of(act.session, act.actor_id)[:_OWN_INCIDENTS]
    rows: list[Part] = [
        Row(each.name, "Its teams and resources", Button("Draw", TimelineRoute.INCIDENT, each.id))
        for each in own
    ]
    if access.is_coordinator(act) or len(own) == _OWN_INCIDENTS:
        rows.append(Row("Any incident", "", Button("Choose", TimelineRoute.CHOOSE)))
    areas = dict.fromkeys(team.area for team in act.session.exec(all_teams()))
    for area in [*areas, *([""] if len(areas) > 1 else [])] if access.is_member(act) else []:
        post = Button("Post to the channel", TimelineRoute.POST, area)
        rows.append(Row(f"{area or 'All'} teams"))
        rows.append(
            Buttons(Button("Draw", TimelineRoute.AREA, area), post if _may_post(act) else None)
        )
    nothing = "You have no role on an incident, and no team is on record."
    return Card("Timeline", [*or_else(rows, nothing), Note("Pictures come as a direct message.")])


@router.form(TimelineRoute.CHOOSE)
class Choose(FormFlow):
    form = ask.FORM

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        staff = access.is_coordinator(act) or access.is_named_anywhere(act)
        access.require(staff, "an incident's staff or a coordinator")

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        offered = incident_choices(self.act, search)
        return [each for each in offered if may_list(self.act, int(each.value))]

    def submit(self, answers: Answers) -> Reply:
        return draw_incident(self.act, self.act.get(Incident, answers[ask.INCIDENT].value).id)


@router.tap(TimelineRoute.INCIDENT)
def draw_incident(act: Act, incident_id: int, first: int = 0) -> Reply:
    incident = act.get(Incident, incident_id)
    total = len(timeline.of_incident(act, incident))
    if first >= total:
        raise Refused(f"{incident.name} has no {'more ' if first else ''}assignments to draw.")
    last = min(total, first + AT_ONCE)
    told = _send(act, act.actor_id, TimelineRoute.INCIDENT_PNG, incident.id, range(first, last))
    return Go(TimelineRoute.MORE, incident.id, last, total, note=told) if last < total else told


@router.screen(TimelineRoute.MORE)
def more(act: Act, incident_id: int, sent: int, total: int) -> Card:
    incident = act.get(Incident, incident_id)
    access.require(may_list(act, incident.id), "the incident's staff or a coordinator")
    button = Button("Draw the next", TimelineRoute.INCIDENT, incident.id, sent)
    return Card("Timeline", [Row(f"{sent} of {total} drawn", "Soonest to time out first.", button)])


@router.tap(TimelineRoute.AREA)
def draw_area(act: Act, area: str = "") -> str:
    return _send(act, act.actor_id, TimelineRoute.AREA_PNG, area, _area_pages(act, area))


@router.tap(TimelineRoute.POST)
def post_area(act: Act, area: str = "") -> str:
    access.require(_may_post(act), "a coordinator, once the center has a channel,")
    _send(act, audience.CHANNEL, TimelineRoute.AREA_PNG, area, _area_pages(act, area))
    return "It is on its way to the channel."


@router.file(TimelineRoute.INCIDENT_PNG)
def incident_png(act: Act, incident_id: int, number: int) -> Attachment:
    return _attachment(timeline.of_incident(act, act.get(Incident, incident_id)), number)


@router.file(TimelineRoute.AREA_PNG)
def area_png(act: Act, area: str, number: int) -> Attachment:
    return _attachment(timeline.of_area(act, area), number)


def _may_post(act: Act) -> bool:
    return access.is_coordinator(act) and bool(act.setup.channel)


def _area_pages(act: Act, area: str) -> range:
    if not (pictures := timeline.of_area(act, area)):
        raise Refused("No team is on record there.")
    return range(len(pictures))


def _send(act: Act, to: str, file: RouteName, subject: Arg, numbers: range) -> str:
    for number in numbers:
        messages.send_file(act, to, file, subject, number)
    return f"{count(len(numbers), 'picture')} sent to your messages."


def _attachment(pictures: list[Picture], number: int) -> Attachment:
    if number >= len(pictures):
        raise Refused("The timeline has grown shorter since it was asked for.")
    picture = pictures[number]
    name = f"timeline-{picture.window.today}-{number + 1}.png"
    return Attachment(name, picture.png, picture.alt)
