"""What each workflow asks."""
