"""The loops and processes of a coordinator, its broker, and the calls that workers make."""
