"""The HTTP routes and their authentication."""
