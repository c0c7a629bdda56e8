"""A packet radio TNC, which other programs reach by KISS."""
