"""This package holds the distribution of the inputs, and the map to it from standard normals."""
