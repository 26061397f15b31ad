"""The one approval mechanism. It knows nothing of what is being approved.

A workflow declares an `ApprovalKind` (`kinds`) and calls `requests.submit` with its `Approver`s.
Cards, turns, reminders, undoing, the PDF and the record of decisions are handled here.
"""
