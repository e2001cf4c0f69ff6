"""Time evolution: exact propagation, and pulse sequences."""
