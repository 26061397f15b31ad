"""Fetching from WFIGS: a client for one feature layer, and the poller."""
