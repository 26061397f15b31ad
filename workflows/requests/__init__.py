"""Runs any request that policy declares: its form, approval, tasks, mail and PDF."""
