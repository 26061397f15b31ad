"""What decides a resource's place in the release order."""

from forms.engine.fields import Choice, Choices, Pick
from forms.engine.form import Form, Step

RESOURCE = Pick("resource", "Resource")
CHOOSE = Form("Correct a class", [Step("Resource", [RESOURCE])], "Next", review=False)

ORIGIN = Choice(
    "origin",
    "Where it's from",
    {
        "local": "Our dispatch zone",
        "neighbor": "A neighboring center",
        "area": "Elsewhere in the geographic area",
        "outside": "Outside the geographic area",
    },
)
HIRE = Choice(
    "hire",
    "How it's hired",
    {
        "agency": "Agency or cooperator",
        "agreement": "Agreement or call-when-needed",
        "ibpa": "Contract: I-BPA",
        "eera": "Contract: incident-only EERA",
        "contract": "Contract: other",
    },
)
MARKS = Choices(
    "marks",
    "It is also",
    {
        "national": "A national or geographic resource",
        "type-2-crew": "A Type 2 crew",
        "frequency": "A temporary frequency, or radios on one",
        "caterer": "A national caterer or shower unit",
    },
    optional=True,
)
CLASSIFY = Form("Correct a class", [Step("Class", [ORIGIN, HIRE, MARKS])], "Save", review=False)
