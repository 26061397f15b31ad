"""The first-use form."""

from collections.abc import Sequence

from forms.engine.fields import Channel, Choice, Users
from forms.engine.form import Form, Step

ZONE = Choice(
    "zone",
    "The center's time zone",
    {
        "America/New_York": "Eastern",
        "America/Chicago": "Central",
        "America/Denver": "Mountain",
        "America/Phoenix": "Arizona",
        "America/Los_Angeles": "Pacific",
        "America/Anchorage": "Alaska",
        "Pacific/Honolulu": "Hawaii",
        "America/Puerto_Rico": "Atlantic",
        "Pacific/Guam": "Chamorro",
    },
    hint="For the digest and daily duties. Each incident has its own time zone.",
)
COORDINATORS = Users(
    "coordinators",
    "Coordinators",
    hint="They see all deadlines and entrapment reports, and are told when a deadline is missed.",
)
CHANNEL = Channel(
    "channel",
    "Channel",
    optional=True,
    hint="Type /invite @mobdesk there first. With no channel, posts go to the coordinators.",
)


def area_field(areas: Sequence[str]) -> Choice:
    names = {area: area.replace("-", " ").title() for area in areas}
    return Choice(
        "area", "Whose rules apply", names, hint="An area's rules add to the national ones."
    )


def setup_form(area: Choice) -> Form:
    return Form(
        "Set up mobdesk",
        [
            Step("Area", [area, ZONE]),
            Step("Coordinators", [COORDINATORS]),
            Step("Channel", [CHANNEL], intro="Announcements and the morning digest go here."),
        ],
        submit="Save",
    )
