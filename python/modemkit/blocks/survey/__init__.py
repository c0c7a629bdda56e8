"""The blocks of the skimmer and the scanner."""
