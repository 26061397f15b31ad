"""A stand-in for Slack that speaks its wire protocol and is strict where Slack is.

It knows nothing of mobdesk. `workspace` holds the state, `server` and `api` answer the bot's
calls, and `client` does what a person's Slack app does.
"""
