"""PSK31 and its faster and four-phase relatives."""
