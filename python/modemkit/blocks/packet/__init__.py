"""The blocks of packet radio."""
