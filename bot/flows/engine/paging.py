"""The test alert."""

from bot.ui.cards import Button, Buttons, Card, Note, Text, on_its_way
from bot.ui.router import Router
from workflows.engine import access, paging
from workflows.engine.act import Act
from workflows.engine.paging import DO_NOT_DISTURB, PagingPolicy, PagingRoute

router = Router()
# It has a word, and no place on the menu.
router.menu("Test alert", PagingRoute.SEND_TEST, word="test", order=960, shown=lambda _: False)


@router.screen(PagingRoute.TEST)
def test_alert(act: Act) -> Card:
    again = Button("Send another test", PagingRoute.SEND_TEST)
    second_path = (
        f"An alert that nobody takes in {act.policy[PagingPolicy].after_minutes} minutes also goes "
        "to your email and the center's pagers, if those are set up. So does this test. "
        "If you didn't get it there, tell whoever runs mobdesk."
    )
    return Card(
        "Test alert: did your phone make a sound?",
        [
            Text(DO_NOT_DISTURB),
            Buttons(again if access.is_coordinator(act) or access.is_admin(act) else None),
            Note(second_path),
        ],
    )


@router.tap(PagingRoute.SEND_TEST)
def send_test(act: Act) -> str:
    paging.send_test(act, [act.actor_id])
    return on_its_way("A test alert")
