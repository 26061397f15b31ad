"""What the practice workspace opens on: one module here for each workflow.

A module has:

    TITLE = "ICS-209"                     # its heading under "Things to try"
    TRY = [Try("Coordinator", "Upload the *export*.", "/mobdesk 209", {"fires.csv": make})]
    def seed(act: Act, cast: Cast) -> None: ...      # optional

`seed` runs at `cast.START` with the Coordinator acting (see `Act.on_behalf_of`), after set-up
and under any area's policy.
"""

from bot.sandbox.scenario import (
    assignment,
    crew,
    desk,
    email,
    entrapment,
    extension,
    fire,
    ics209,
    ordering,
    preparedness,
    requests,
    roster,
    team,
)

# In the order shown, and seeded.
PARTS = (
    entrapment,
    ics209,
    assignment,
    extension,
    email,
    team,
    roster,
    desk,
    fire,
    crew,
    ordering,
    preparedness,
    requests,
)
