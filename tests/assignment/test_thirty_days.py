"""One whole assignment, lived through the bot: every message that anyone gets, and when."""


def test_thirty_days(fire):
    center, boss, chief = fire.center, fire.boss, fire.chief
    fire.record_own(home={"Agency": "Bureau of Land"})
    boss.submit()

    center.advance_to("2026-07-10 10:00")
    chief.tap("Extend")
    chief.submit({"New last work day": "7/30", "Grounds": ["Replacements"]})
    chief.submit()
    assert "💤💤🔥🔥🔥🔥🔥  15-21 Jul" in chief.modal.text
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
    for p in (boss, chief, fire.ic, fire.supervisor, center.coordinator):
        print(p.name, *fire.heard(p), sep="\n")
    for m in boss.messages:
        print("-----", m.text, m.buttons, sep="\n")
    print(center.channel.text[:600])
    assert 0
