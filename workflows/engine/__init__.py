"""What every workflow runs on: acts, access, deadlines, approvals, messages and policy."""
