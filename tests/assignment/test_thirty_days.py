"""One whole assignment, lived through the bot: every message that anyone gets, and when."""

import pytest


@pytest.mark.slow
def test_thirty_days(fire):
    center, boss, chief = fire.center, fire.boss, fire.chief
    fire.record_own(home={"Agency": "Bureau of Land"})

    center.advance_to("2026-07-10 10:00")
    chief.tap("Extend")
    chief.submit({"New last work day": "7/30", "Reason": ["Replacements"]})
    chief.submit()
    assert "💤💤🔥🔥🔥🔥🔥  Jul 15-21" in chief.modal.text
    chief.submit()
    for hour, person, answer in (
        (11, boss, "I agree"),
        (12, fire.supervisor, "Approve"),
        (13, fire.ic, "Approve"),
    ):
        center.advance_to(f"2026-07-10 {hour}:00")
        person.tap(answer)

    center.advance_to("2026-07-26 10:00")
    assert "Day 26 of 30" in boss.home().text
    assert "Extend" not in chief.last_message.buttons
    chief.last_message.tap("Release")
    chief.submit()
    chief.submit()
    center.advance_to("2026-08-10 12:00")

    request = "Extend Engine Boss to Thu Jul 30"
    asked, approved = f"For your decision. {request}", f"Approved. {request}"
    prompt = ("07-10 0800", "Extend or release Engine Boss on Cedar")
    pdf = ("07-10 1300", "PDF")
    rest = ("07-14 0800", "Engine Boss is off Jul 15-16 on Cedar")
    last_prompt = ("07-26 0800", "Release Engine Boss on Cedar")
    released = "Operations Chief recorded the release, with the last work day Thu Jul 30."
    last_day = ("07-30 0800", "Thu Jul 30 is Engine Boss's last work day on Cedar")
    days_off = ("07-31 0800", "Engine Boss has days off (R&R) Aug 1-3, after Cedar")
    available = ("08-04 0800", "Engine Boss is available again Tue Aug 4")
    assert fire.heard(boss) == [
        ("07-10 0800", "Your day 14 is Tue Jul 14. Extend or demob?"),
        ("07-10 1000", asked),
        pdf,
        ("07-10 1300", approved),
        ("07-14 0800", "You are off Jul 15-16 on Cedar"),
        ("07-26 0800", "Your day 30 is Thu Jul 30. Time to plan your demob."),
        ("07-26 1000", f"{released} Your assignment on Cedar"),
        ("07-30 0800", "Thu Jul 30 is your last work day on Cedar"),
        ("07-31 0800", "Your days off (R&R) are Aug 1-3, after Cedar"),
        ("08-04 0800", "You are available again Tue Aug 4"),
    ]
    assert fire.heard(chief) == [
        prompt,
        ("07-10 1000", f"Sent. This message will update. {request}"),
        pdf,
        ("07-10 1300", approved),
        rest,
        last_prompt,
        last_day,
    ]
    assert fire.heard(fire.supervisor) == [("07-10 1100", asked), pdf, days_off, available]
    assert fire.heard(fire.ic) == [prompt, ("07-10 1200", asked), pdf, rest, last_prompt]
    assert center.coordinator.messages == []
    assert "Aug 3 paid, charged to leave code 061" in fire.supervisor.message(days_off[1]).text
