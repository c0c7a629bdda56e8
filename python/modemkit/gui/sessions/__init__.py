"""The flowgraphs of the analyzer, each in a thread of its own. Nothing here knows Qt."""
