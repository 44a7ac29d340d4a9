"""The HTTP routes, their authentication, and the dashboard's files."""
