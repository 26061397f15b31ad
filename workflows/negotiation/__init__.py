"""Agreeing a mobilization roster: the call, proposals and counters, approvals and closing."""
