def record(person, when="0830", fire="Cedar", kind="Entrapment, burnover", **more):
    person.command("/mobdesk entrapment")
    person.submit({"What happened": kind, "Fire name": fire, "When": when, **more})


def send(person):
    person.tap("Review and send")
    person.tap("Send to NICC now")
