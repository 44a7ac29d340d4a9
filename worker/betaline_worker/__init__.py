"""This package is the worker, which claims evaluations and runs the solver for them.

Start with `worker`. `drivers` holds one driver for each type of model, and `decks` writes and reads
the text files of solvers. A worker reaches the coordinator only through a `WorkerService`, and
never opens the database itself.
"""
