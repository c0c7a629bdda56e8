"""cohpsk, the modem of FreeDV 700C."""
