"""Finding the signals in a band: the skimmer and the scanner. They import no modem."""
