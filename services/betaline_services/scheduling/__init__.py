"""This package is the job queue: the states of evaluations, retries, leases and fair shares."""
