"""Assignments and days off, from day 1 to back on the board."""
