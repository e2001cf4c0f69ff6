"""Product-operator text."""
