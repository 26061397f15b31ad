import io

from pypdf import PdfReader


def record(person, when="0830", fire="Cedar", kind="Entrapment, burnover", **more):
    person.command("/mobdesk entrapment")
    person.submit({"What happened": kind, "Fire name": fire, "When": when, **more})


def send(person):
    person.tap("Review and send")
    person.tap("Send to NICC now")


def text_of(pdf):
    return " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split()
    )
