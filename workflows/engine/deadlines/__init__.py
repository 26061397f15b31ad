"""The one deadline engine: what is owed, its reminders, and who hears when it slips."""
