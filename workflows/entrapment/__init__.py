"""The entrapment or fatality report: phone at once, and mail the report within 24 hours."""
