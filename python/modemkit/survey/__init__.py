"""Finding the signals in a band: the skimmer and the scanner. They know no mode by name."""
