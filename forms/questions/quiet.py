"""A person's own quiet hours, and who covers for them."""

from forms.engine.fields import Choice, Day, User
from forms.engine.form import Form, Step

_HOURS = {str(hour): f"{hour:02}00" for hour in range(24)}
FROM = Choice("from", "Quiet from", _HOURS)
UNTIL = Choice("until", "Quiet until", _HOURS, hint="In your Slack time zone.")
QUIET_HOURS = Form("Quiet hours", [Step("Quiet hours", [FROM, UNTIL])], "Save", review=False)

STAND_IN = User("stand_in", "Who gets your reminders")
BACK_ON = Day("back_on", "Day you are back", lean="future")
AWAY = Form("Away", [Step("Away", [STAND_IN, BACK_ON])], "Hand over", review=False)
