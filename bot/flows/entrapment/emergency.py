"""What heads every screen about someone hurt or in danger: get help, then whom to notify."""

from bot.ui.cards import Part, Phone, Text
from workflows.engine.act import Act
from workflows.entrapment.policy import Call, EntrapmentPolicy

RADIO_AND_911 = "Anyone hurt or in danger? Use the radio or call 911 now."


def help_first(act: Act, notify: str = "") -> list[Part]:
    """`notify` says whom to tell next, for a report that doesn't go where an entrapment does."""
    first = Text(RADIO_AND_911, strong=True)
    if notify:
        return [first, Text(notify)]
    policy = act.policy[EntrapmentPolicy]
    numbers = [phone for call in policy.calls for phone in phones(call)]
    then = Text("Then, for an entrapment, shelter deployment or fatality, phone:")
    return [first, then, *numbers, Text(policy.also_tell)]


def phones(call: Call) -> list[Phone]:
    later = (
        Phone("If no answer" if n else "After hours", number)
        for n, number in enumerate(call.after_hours)
    )
    return [Phone(call.who, call.number, call.detail), *later]
