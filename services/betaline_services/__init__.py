"""The coordinator: store, learning loop, dispatch, leases and tokens."""
