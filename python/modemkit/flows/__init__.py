"""The flowgraphs that the command and the analyzer share. They take settings, and never print."""
