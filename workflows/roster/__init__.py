"""Team rosters: reading them, checking them against the standards, and keeping every version."""
