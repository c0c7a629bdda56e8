"""The Radio Data System of IEC 62106, and its North American form RBDS (NRSC-4)."""
