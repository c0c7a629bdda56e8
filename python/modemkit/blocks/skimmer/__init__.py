"""The skimmer as a block."""
