"""What is asked before a timeline is drawn."""

from forms.engine.fields import Pick
from forms.engine.form import Form, Step

INCIDENT = Pick("incident", "Incident")
FORM = Form("Timeline", [Step("Incident", [INCIDENT])], submit="Draw", review=False)
