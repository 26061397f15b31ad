"""The entrapment report, and whom to phone."""

from bot.ui.cards import Answer, Button, Go
from bot.ui.router import Router
from storage.entrapment import reports_for
from workflows.engine.act import Act
from workflows.engine.policy import areas, load
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.routes import EntrapmentRoute
from workflows.question.intents import Question, shipped
from workflows.question.language import split, terms
from workflows.question.routes import QuestionRoute

router = Router()


@router.question(*shipped("report.emergency"))
def emergency(act: Act, question: Question) -> Go:
    return Go(QuestionRoute.EMERGENCY)


@router.question(*shipped("report.entrapment"))
def entrapment(act: Act, question: Question) -> Answer:
    policy = act.policy[EntrapmentPolicy]
    text = (
        f"Phone {policy.calls[0].who} at once, then email the entrapment report to "
        f"{policy.mail_to} "
        f"within {policy.hours:g} hours, even with data missing, and with no names of the hurt."
    )
    source = f"It covers near misses, with or without a shelter or an injury. {policy.source}"
    return Answer(text, source, Button("Start the report", EntrapmentRoute.START))


@router.question(*shipped("report.mistake"))
def mistake(act: Act, question: Question) -> Answer:
    latest = act.session.exec(reports_for(act.actor_id).limit(1)).first()
    if not latest:
        text = "You aren't on any entrapment report, so there is none to withdraw."
        return Answer(text, button=Button("See the reports", EntrapmentRoute.LIST))
    if latest.withdrawn_by:
        button = Button("See the report", EntrapmentRoute.SHOW, latest.id)
        return Answer("Your latest entrapment report is already withdrawn.", button=button)
    text = "You can correct or withdraw the entrapment report, and everyone alerted is told."
    return Answer(text, button=Button("Fix a mistake", EntrapmentRoute.FIX, latest.id))


@router.question(*shipped("report.phone"))
def phone(act: Act, question: Question) -> Answer:
    """The center's own list first, then every area's, since the Great Basin's has no NICC."""
    policies = [act.policy, *map(load, areas())]
    calls = [call for policy in policies for call in policy[EntrapmentPolicy].calls]
    said = terms(question.corrected)
    call = next((each for each in calls if set(terms(split(each.who))) <= set(said)), calls[0])
    later = f", or after hours {' and then '.join(call.after_hours)}" if call.after_hours else ""
    source = (
        "National Interagency Standards for Resource Mobilization (March 2025), chapters 10 and 90"
    )
    detail = f"For an entrapment or fatality: {call.detail.rstrip('.')}. " if call.detail else ""
    return Answer(f"{call.who} is at {call.number}{later}.", detail + source)
