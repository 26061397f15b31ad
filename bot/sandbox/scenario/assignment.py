"""People at each stage of an assignment on Cedar Bench, and a check-in sheet to load."""

from datetime import timedelta

from bot.sandbox.cast import START, Cast
from bot.sandbox.guide import Try
from forms.documents.sheets import write_csv
from workflows.assignment.actions import record
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.engine.act import Act


def _on_day(number: int, agency: str = "FS") -> Terms:
    return Terms(START.date() - timedelta(days=number - 1), 14, agency=agency)


def check_in_sheet() -> bytes:
    first = f"{START:%m/%d/%Y}"
    rows = [
        ("O-31", "Planning Section Chief", "PSCC", "BLM", first, "Home Unit Supervisor"),
        ("O-32", "Safety Officer", "SOF3", "NPS", first, "Home Unit Supervisor"),
        ("O-33", "Radio Operator", "RADO", "AD", first, ""),
        ("O-34", "Timekeeper", "PTRC", "FS", first, ""),
        ("C-4", "Hand Crew 4", "HC2", "State", first, ""),
        ("E-12", "Water Tender 12", "WTS2", "Private", "next week", ""),
    ]
    return write_csv(
        ("Request", "Name", "Position", "Agency", "First Work Day", "Supervisor"), rows
    )


TITLE = "Assignments and fatigue"
TRY = [
    Try(
        "Division Supervisor",
        "You are on day 11 of 14. *Open* your assignment, and *Release* yourself on day 14.",
        "/mobdesk assignment",
    ),
    Try(
        "Planning Section Chief",
        "*Load a check-in sheet*. The preview finds a bad date, and a start inside days off.",
        "/mobdesk assignment",
        {"check-in.csv": check_in_sheet},
    ),
    Try(
        "Home Unit Supervisor",
        "Press *+1 day* four times. Days off arrive, and an alarm for anyone not released.",
    ),
    Try(
        "Engine Boss",
        "You worked *18* hours with *6* of rest. Check it, and send the IC the justification.",
        "/mobdesk fatigue",
    ),
]


def seed(act: Act, cast: Cast) -> None:
    home = cast.home_supervisor
    for person_id, position, terms in (
        (cast.division, "DIVS", _on_day(11, "BLM")),
        (cast.engine_boss, "ENGB", _on_day(10)),
    ):
        own = Details(
            act.name_of(person_id),
            terms,
            position=position,
            employment="federal",
            person_id=person_id,
            supervisor_id=home,
            out_of_area=True,
        )
        record(act.on_behalf_of(person_id), cast.cedar_bench, own)
    operations = act.on_behalf_of(cast.operations)
    for details in (
        Details(
            "Engine 431",
            _on_day(11),
            "equipment",
            leader_name="Engine Boss 2",
            supervisor_id=home,
            out_of_area=False,
        ),
        *(
            Details(
                f"Faller {number}",
                _on_day(11),
                position="FAL1",
                supervisor_id=home,
                out_of_area=False,
            )
            for number in (1, 2, 3)
        ),
    ):
        record(operations, cast.cedar_bench, details)
    resting = Details(
        "Timekeeper", _on_day(17), position="PTRC", supervisor_id=home, out_of_area=False
    )
    record(act, cast.alkali_flat, resting, released=True)
