"""This package runs in the model's own process, where it calls the function.

That process may be another interpreter, without Betaline. So the package is imported there under
its own name, uses only the standard library, and keeps to what Python 3.7 has.
"""
