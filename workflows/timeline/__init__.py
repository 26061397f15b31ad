"""Timelines of an incident's resources or an area's teams."""
