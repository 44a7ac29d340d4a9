"""The job queue: states, retries, leases and fair shares."""
