"""Files, pipes and sound cards as sources and sinks."""
