"""Failure probabilities of slow, noisy and incomplete models."""
