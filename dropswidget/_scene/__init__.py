"""What is drawn where, how large and in which colour. Every renderer reads this."""
