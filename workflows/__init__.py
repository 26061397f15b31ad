"""What the standards require: pure rules, and the actions that change records."""
