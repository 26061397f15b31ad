"""Incidents: their numbers, names, zones and roles."""
