"""Incident management teams: their orders, their days, and their unavailability."""
