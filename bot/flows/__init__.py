"""Each workflow's screens, buttons and forms. Its package exports one `WORKFLOW`."""
