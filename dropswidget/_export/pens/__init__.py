"""What lines, text and pixels are put down with."""
