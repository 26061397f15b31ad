"""What we keep: tables, queries, migrations, the outbox and the audit log."""
