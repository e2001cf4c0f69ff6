"""Text: tables of numbers, product operators and Pauli matrices, as typed or pasted."""
