"""An ordinary transceiver on a sound card: its PTT, its dial and its Morse key."""
