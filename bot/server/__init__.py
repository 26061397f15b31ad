"""The running process: settings, threads, HTTP, health and logs."""
