"""The way to the C library: loading it, calling it, and being called back."""
