"""The screens that every workflow shares."""
