"""Cards, form pages and the router. Nothing here knows Slack."""
