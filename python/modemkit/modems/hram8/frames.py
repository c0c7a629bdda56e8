"""Keeping bytes in their places through a dropout, where the sender adds sync characters."""

from .tracker import Character
from .waveform import FRAME_BYTES

_LONGEST_DROPOUT = 30.0  # s; after that, a signal is a new transmission
_MOST_UNSEEN = 5.0  # s of samples that a sound card or a network may have dropped


class Framer:
    """Takes the sync characters out, and puts a doubtful NUL in for each byte that was lost."""

    def __init__(self, character_seconds: float) -> None:
        self._character_seconds = character_seconds
        self._held: list[Character] = []  # since a dropout, until it is known where they belong
        self._latest = -_LONGEST_DROPOUT - 1
        self._start_over(0)

    def _start_over(self, time: float) -> None:
        self.is_framed = self._has_gap = False
        self._number = 0  # of the frame in progress
        self._count = 0  # of its bytes so far
        self._began = time

    def add(self, characters: list[Character]) -> list[Character]:
        ready: list[Character] = []
        for character in characters:
            pause, self._latest = character.time - self._latest, character.time
            if pause > _LONGEST_DROPOUT:
                self._start_over(character.time)
            elif pause > 1.5 * self._character_seconds:
                self._has_gap = True
            if character.is_sync or (character.is_doubtful and self._is_sync_due()):
                ready += self._end_frame(character)
                continue
            self._count += 1
            if self._count > 2 * FRAME_BYTES and self.is_framed:
                self.is_framed = False
                ready += self._release()
            (self._held if self._has_gap and self.is_framed else ready).append(character)
        return ready

    def interrupt(self) -> list[Character]:
        """The signal was lost. Returns what can wait no longer."""
        self._has_gap = True
        return self._release()

    def _is_sync_due(self) -> bool:
        return self.is_framed and self._count == FRAME_BYTES and not self._has_gap

    def _end_frame(self, sync: Character) -> list[Character]:
        number = sync.value
        if self._is_sync_due() and (sync.is_doubtful or sync.is_corrected):
            number = self._number
        held, missing = self._release(), self._missing_before(number, sync.time)
        filler = Character((held[0] if held else sync).time, 0, is_doubtful=True)
        self._start_over(sync.time)
        self.is_framed, self._number = True, (number + 1) % 256
        return [filler] * missing + held[max(-missing, 0) :]

    def _missing_before(self, number: int, time: float) -> int:
        """The bytes lost before the end of frame `number`; negative if noise added some."""
        if self._is_sync_due() or not (self._has_gap or self.is_framed):
            return 0
        frames = (number - self._number) % 256 + 1
        unseen = frames * (FRAME_BYTES + 1) * self._character_seconds - (time - self._began)
        missing = frames * FRAME_BYTES - self._count
        is_new_transmission = unseen > _MOST_UNSEEN or missing < -FRAME_BYTES // 4
        return 0 if is_new_transmission else missing

    def _release(self) -> list[Character]:
        held, self._held = self._held, []
        return held
