"""The joint distribution of the inputs, and the map from standard normal space to it."""
