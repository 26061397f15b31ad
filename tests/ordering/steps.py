from pathlib import Path

CODY = Path(__file__).parents[2] / "docs/examples/cody.toml"


def route(person, answers):
    person.command("/mobdesk order")
    person.tap("Route an order")
    person.submit(answers)
    return person.modal.text


def withdraw(person, who, answers):
    person.command("/mobdesk order")
    person.tap("Record a withdrawal")
    person.submit({"Who withdraws": who})
    person.submit({"Who approved": "Area Duty Chief", **answers})


def ask(person, question):
    person.say(question)
    return person.last_message.text
