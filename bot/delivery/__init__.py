"""Emptying the outbox: lease a message, check that it is still wanted, send it, mark it."""
