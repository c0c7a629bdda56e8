"""What the analog modes need beyond GNU Radio's own blocks."""
