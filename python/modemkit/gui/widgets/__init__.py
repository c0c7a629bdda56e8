"""What the analyzer shows."""
