"""Every kind of input, read in one place."""
