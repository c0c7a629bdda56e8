"""Call signs in the stations' text, and when one is certain enough for a spot."""
