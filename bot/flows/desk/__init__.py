"""The board, the digest, the duty, exports and close-out, in Slack."""
