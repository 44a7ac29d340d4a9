"""This package defines the requests and replies of the HTTP API.

The server, the client and a run on one machine all use these classes. Their docstrings become the
descriptions in the OpenAPI document.
"""
