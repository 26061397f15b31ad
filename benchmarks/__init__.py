"""Speed, measured against a baseline in the same run. See docs/running/performance.md."""
