"""Finding, identifying and decoding every signal in a band."""
