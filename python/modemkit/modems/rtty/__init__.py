"""RTTY: five-bit start-stop characters on two tones."""
