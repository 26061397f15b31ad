"""Eight invented districts and a smokejumper base. All but the top district have posted."""

from bot.sandbox.cast import Cast
from bot.sandbox.guide import Try
from forms.questions.crew_names import read_members
from storage.crew import District
from workflows.crew import districts, people
from workflows.crew.share import Share
from workflows.engine.act import Act

TITLE = "Type 2 crew"
TRY = [
    Try("North District Duty Officer", "*Post* today's availability for North.", "/mobdesk crew"),
    Try("Coordinator", "Start a *New order* and look over the proposed crew.", "/mobdesk crew"),
    Try("South District Duty Officer", "Answer the call with *Give names* or *Decline*."),
    Try("Coordinator", "Let ten minutes pass unanswered, and see the crew planned again."),
]
_SOUTH = """South Foreman, F, 12, CRWB ICT5, 150, 42, 18
South Trainee, M, 7, CRWB(T) FFT1, 185, 44, 19
South Lead, M, 5, FFT1 ICT5 FAL2, 190, 48, 20
South Firefighter 1, F, 2, FFT2, 135, 40, 17
South Firefighter 2, M, 1, FFT2, 170, 43, 18
South Rookie"""


def seed(act: Act, cast: Cast) -> None:
    north, south = [cast.north_duty_officer], [cast.south_duty_officer]
    led = Share(
        6, crew_bosses=1, trainees=1, squad_bosses=1, ict5s=1, sawyers=1, vehicles=1, saws=1
    )
    squad = Share(4, squad_bosses=1, ict5s=1, sawyers=1, vehicles=1, saws=1)
    for name, allotment, forest_service, officers, offer in [
        ("North", 3, True, north, None),
        ("South", 3, True, south, led),
        ("State Foothills", 2, False, north, squad),
        ("Canyon", 3, True, south, squad),
        ("State Prairie", 2, False, north, Share()),
        ("Lakes", 3, True, south, squad),
        ("Summit", 3, True, north, squad),
        ("River", 3, True, south, Share(3)),
        ("Smokejumper base", 0, True, [], None),
    ]:
        district = District(
            name=name, allotment=allotment, forest_service=forest_service, officers=officers
        )
        districts.save(act, district, None)
        if offer is not None:
            districts.post(act, district, offer)
        if name == "South":
            people.remember(act, district, read_members(_SOUTH))
