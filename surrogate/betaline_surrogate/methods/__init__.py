"""The reliability methods, which decide what to evaluate next and when to stop."""
