"""The solver: its handle, its options and its callbacks."""
