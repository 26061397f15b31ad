"""What people do with incidents, as the flow tests say it."""


def open_card(person, name):
    person.command("/mobdesk incident")
    person.modal.tap("Open", near=name)
    return person.modal.text


def add(person, name, **more):
    person.command("/mobdesk incident")
    person.tap("Add an incident")
    person.submit({"Incident name": name, **more})
    return person.modal.text
