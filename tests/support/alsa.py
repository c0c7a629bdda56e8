"""A sound card made of ALSA's file plug-in."""

from pathlib import Path

import numpy as np
from gnuradio.modemkit.arrays import Array

RATE = 48000


class SoundCard:
    """The default device plays into a file, and the device `mic` reads one, as fast as asked."""

    def __init__(self, folder: Path) -> None:
        self._played, self._spoken = folder / "played.raw", folder / "spoken.raw"
        (folder / "alsa.conf").write_text(f"""
            pcm.default {{
                type plug; slave {{ pcm player; format S16_LE; channels 1; rate {RATE} }}
            }}
            pcm.nothing {{ type null }}
            pcm.player {{ type file; slave.pcm nothing; file "{self._played}" }}
            pcm.mic {{
                type file; slave.pcm nothing; file "/dev/null"; infile "{self._spoken}"
            }}""")
        self.variables = {"ALSA_CONFIG_PATH": folder / "alsa.conf"}
        self.speak(np.zeros(RATE))

    def speak(self, sound: Array) -> None:
        (sound * 2**31).astype("<i4").tofile(self._spoken)

    def played(self) -> Array:
        """Since the device was last opened."""
        return np.fromfile(self._played, "<i2") / 32768 if self._played.exists() else np.zeros(0)
