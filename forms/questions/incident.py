"""The forms that add, correct, find and merge incidents."""

from collections.abc import Mapping
from dataclasses import replace

from forms.engine.fields import Choice, Field, Pick, Text
from forms.engine.form import Form, Step

NAME = Text("name", "Incident name")
NUMBER = Text("number", "Incident number", hint="Such as MT-FNF-000567.", optional=True, limit=50)
ZONE = Choice(
    "zone", "Time zone", {}, hint="Needed unless the number gives the state.", optional=True
)


def identity_step(zones: Mapping[str, str], *more: Field[str]) -> Step:
    return Step("The incident", [NAME, NUMBER, replace(ZONE, options=zones), *more])


def identity_form(adding: bool, zones: Mapping[str, str]) -> Form:
    title, submit = ("Add an incident", "Add") if adding else ("Edit the incident", "Save")
    return Form(title, [identity_step(zones)], submit, review=False)


WANTED = Pick("incident", "Incident", hint="Type part of its name or number.")
FIND = Form("Find an incident", [Step("Which incident", [WANTED])], "Open", review=False)

OTHER = Pick("other", "It's the same incident as", hint="Type part of its name or number.")
KEEP = Choice(
    "keep", "Keep the name and time zone of", {"other": "That one", "this": "The one I opened"}
)
MERGE = Form("Merge incidents", [Step("The two incidents", [OTHER, KEEP])], "Merge")
