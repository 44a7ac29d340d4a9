"""What users do to a study, and what they read of it."""
