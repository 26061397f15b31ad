"""The database, and the tables that every workflow shares."""
