"""The one approval mechanism. It knows nothing of what is being approved.

A workflow declares a `Kind` (`kinds`), calls `requests.submit` with a chain of `Line`s, and hears
the ending in `Kind.ended`. Cards, turns, reminders and the record of decisions are handled here.
"""
