"""Extending an assignment: what the standards allow, and who must agree."""
