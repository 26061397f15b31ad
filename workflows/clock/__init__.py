"""Timers: deadlines that need no more than an entry in policy data."""
