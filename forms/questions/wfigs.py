"""The forms that import a WFIGS export and choose which fires the feed follows."""

from forms.engine.fields import Choice, File, Text
from forms.engine.form import Form, Step

EXPORT = File("export", "WFIGS export", hint="CSV, xlsx or GeoJSON, up to 50 MB.")
CENTER = Text("center", "Only this dispatch center", hint="Such as WA-CWC.", optional=True)
ONLY = Text("only", "Only these states or units", hint="Such as MT, ID-BOF.", optional=True)
IMPORT = Form(
    "Import incidents",
    [Step("The file", [EXPORT, CENTER, ONLY], intro="You'll see a preview first.")],
    submit="Import",
)

BY = Choice(
    "by",
    "Follow by",
    {
        "center": "Dispatch center",
        "area": "Geographic area",
        "state": "State",
        "unit": "Protecting unit",
    },
)
CODES = Text(
    "codes",
    "Which",
    hint="Such as center WA-CWC, area GBCC, state MT or unit ID-BOF. Use commas for several.",
)
FEED = Form("Follow WFIGS", [Step("Your fires", [BY, CODES])], submit="Preview", review=False)
