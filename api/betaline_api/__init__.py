"""This package holds the HTTP routes, their authentication, and the dashboard's files."""
