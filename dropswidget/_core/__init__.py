"""What every layer shares: errors, limits, argument checks, progress."""
