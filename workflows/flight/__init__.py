"""Flight schedules: their legs and times, the relay of changes, and overdue aircraft."""
