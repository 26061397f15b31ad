"""What people are told when a message, a view or a job did not get through."""

from collections.abc import Sequence
from contextlib import suppress

from bot.ui.cards import Button, Buttons, Card, Divider, Part, Text
from bot.ui.filling import own_draft
from bot.ui.form_pages import RESUME
from bot.ui.router import Router
from bot.ui.workflow import routes_of
from storage.engine.outbox import Medium, Message, MessageState
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.routes import HomeRoute, MessageRoute

router = Router()

_THINGS = {
    Medium.CARD: "A message",
    Medium.FILE: "A file",
    Medium.MAIL: "An email",
    Medium.LETTER: "An email",
    Medium.PAGE: "An alert sent outside Slack",
}
_CAUSES = {
    "not_in_channel": "mobdesk is not in the channel. Type /invite @mobdesk there",
    "channel_not_found": "mobdesk cannot see that conversation. In a channel, /invite @mobdesk",
    "is_archived": "the channel is archived. An admin can choose another with /mobdesk setup",
    "restricted_action": "the workspace forbids posting there",
    "user_disabled": "their Slack account is deactivated",
    "messages_tab_disabled": "the app's Messages tab is switched off",
    "file_uploads_disabled": "the workspace forbids file uploads",
    "file_uploads_except_images_disabled": "the workspace allows only images to be uploaded",
    "file_upload_size_restricted": "the workspace forbids a file of that size",
    "storage_limit_reached": "the workspace has no room for more files",
    "missing_scope": "the app lacks a permission. Whoever runs mobdesk can run mobdesk doctor",
    "no_answer": "Slack does not answer",
    "ratelimited": "Slack keeps telling mobdesk to wait",
}


def failure_in_words(act: Act, message: Message) -> str:
    thing = _THINGS[message.medium]
    whom = (
        "the channel" if audience.is_channel(message.recipient) else act.name_of(message.recipient)
    )
    if message.medium == Medium.MAIL:
        whom = "its address"
    trying = " mobdesk is still trying." if message.state == MessageState.PENDING else ""
    return f"{thing} did not reach {whom}: {_cause(message)}.{trying}"


@router.screen(MessageRoute.UNDELIVERED)
def undelivered(act: Act, message_id: int) -> Card:
    message = _failed(act, message_id)
    if not message.is_undelivered:
        fate = "Dismissed." if message.state == MessageState.DISMISSED else "Sent again."
        return Card("✅ Undelivered message", [Text(fate)], stale=True)
    buttons = Buttons(
        Button("Try again", MessageRoute.RETRY, message.id),
        Button("Dismiss", MessageRoute.DISMISS, message.id),
    )
    parts = [Text(f"{failure_in_words(act, message)} Pass it on by phone if it matters."), buttons]
    return Card("⚠️ Not delivered", [*parts, *_content(act, message)])


@router.tap(MessageRoute.RETRY)
def retry(act: Act, message_id: int) -> None:
    message = _failed(act, message_id)
    if message.is_undelivered:
        if audience.is_channel(message.recipient) and act.setup.channel:
            message.recipient = act.setup.channel
        message.state, message.attempts, message.queued_at = MessageState.PENDING, 0, act.now
        message.stuck = False
        if not message.holder:
            message.held_until = None
        act.audit(message, "Tried an undelivered message again")


@router.tap(MessageRoute.DISMISS)
def dismiss(act: Act, message_id: int) -> None:
    message = _failed(act, message_id)
    if message.is_undelivered:
        message.state = MessageState.DISMISSED
        act.audit(message, "Dismissed an undelivered message")


@router.screen(MessageRoute.FILE_REFUSED)
def file_refused(act: Act, message_id: int) -> Card:
    message = act.get(Message, message_id)
    access.require(message.recipient == act.actor_id, "the person the file was for")
    told = f"Slack would not take it: {_cause(message)}. The coordinators can send it again."
    return Card("⚠️ A file could not be sent to you", [Text(message.note), Text(told)])


@router.screen(MessageRoute.MISSED)
def missed(act: Act, route: str = "", ref: str = "", text: str = "") -> Card:
    """In place of a view that Slack would not show."""
    go_on = Button("Open it", route, ref=ref) if route else Button("Open the menu", HomeRoute.MENU)
    return Card("", [*_help_first(act, route, ref), Text(text), Buttons(go_on)])


@router.screen(MessageRoute.NOTE)
def note_alone(act: Act) -> Card:
    """Nothing under the message's note, for someone who can no longer open the record."""
    return Card("", [])


@router.screen(MessageRoute.JOB_FAILING)
def job_failing(act: Act, name: str) -> Card:
    access.require_coordinator(act)
    advice = "mobdesk keeps trying, but what depends on it may be late. Tell whoever runs mobdesk."
    return Card("⚠️ A timed task keeps failing", [Text(f"The task is {name}. {advice}")])


@router.job(MessageRoute.RECORD_MAIL)
def record_mail(act: Act, message_id: int) -> None:
    """Tell a mailing how it went."""
    message = act.get(Message, message_id)
    mailing = routes_of(act).mailings[message.route](act, message.ref)
    mailing.sent() if message.sent_at else mailing.failed(message.error)


def _help_first(act: Act, route: str, ref: str) -> Sequence[Part | None]:
    if route == RESUME:
        with suppress(Refused, KeyError):
            draft = own_draft(act, ref)
            return routes_of(act).forms[draft.route](act, draft.ref).help_first()
    return ()


def _cause(message: Message) -> str:
    return _CAUSES.get(message.error, message.error)


def _failed(act: Act, message_id: int) -> Message:
    access.require(access.is_coordinator(act) or access.is_admin(act), "a coordinator")
    return act.get(Message, message_id)


def _content(act: Act, message: Message) -> list[Part | None]:
    """The card itself, as far as this reader may see it."""
    is_card = message.medium in (Medium.CARD, Medium.LETTER)
    if not is_card or message.route == MessageRoute.UNDELIVERED:
        return []
    try:
        card = routes_of(act).screens[message.route](act, message.ref)
    except (Refused, KeyError):
        return []
    return [Divider(), Text(message.note), Text(card.title, strong=True), *card.parts]
