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
    hint="For the center's own duties. Each incident keeps its own zone.",
)
COORDINATORS = Users(
    "coordinators",
    "Coordinators",
    hint="They see every deadline and every entrapment report, and hear when one slips.",
)
CHANNEL = Channel(
    "channel",
    "Channel",
    optional=True,
    hint="Type /invite @mobdesk there first. Without a channel, the coordinators get its posts.",
)


def area_field(areas: Sequence[str]) -> Choice:
    names = {area: area.replace("-", " ").title() for area in areas}
    return Choice("area", "Whose rules apply", names, hint="An area's rules lie over the national.")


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
