"""The state of the analyzer. Controls start and stop sessions, and signal what has changed."""
