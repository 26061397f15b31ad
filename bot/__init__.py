"""The edges: Slack, mail, the command line, the sandbox, and the wiring between them."""
