"""What a sequence is made of, and how each step is written, read and drawn."""
