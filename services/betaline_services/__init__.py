"""The coordinator: store, learning loop, dispatch, leases, tokens, plots and reports."""
