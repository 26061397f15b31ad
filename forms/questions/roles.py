"""The form that names an incident's people."""

from forms.engine.fields import User, Users
from forms.engine.form import Form, Step

IC = User(
    "ic",
    "Incident commander",
    optional=True,
    hint="Not listed? Ask a Slack admin to invite them. Until then, name a section chief.",
)
SECTION_CHIEFS = Users(
    "section-chief", "Section chiefs", optional=True, hint="They can ask for extensions."
)
AGENCY_ADMINISTRATOR = User("agency-administrator", "Agency administrator", optional=True)
FILERS = Users(
    "209-filer",
    "209 filers",
    optional=True,
    hint="They get 209 reminders first. If you name nobody, the IC does.",
)
STAFF = Users(
    "staff", "Other staff", optional=True, hint="Guests need a role to work on an incident."
)

ROLES = Form(
    "Incident roles",
    [Step("Roles", [IC, SECTION_CHIEFS, AGENCY_ADMINISTRATOR, FILERS, STAFF])],
    submit="Save",
    review=False,
)
