"""This package holds the routes of the API. Each parses a request, calls a service and replies."""
