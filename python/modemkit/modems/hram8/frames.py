"""Keeping bytes in their places through a dropout, where the sender adds sync characters."""

from .tracker import Character
from .waveform import FRAME_BYTES, FRAME_CYCLE, SYNC_BYTES, next_frame_number

_LONGEST_DROPOUT = 30.0  # s; after that, a signal is a new transmission
_MOST_UNSEEN = 8  # frames whose samples a sound card or a network may have dropped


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
        is_unsure = sync.is_doubtful or (sync.is_corrected and self._is_sync_due())
        if sync.value not in SYNC_BYTES or (is_unsure and self.is_framed):
            number = self._number_by_the_clock(sync.time)
        else:
            number = SYNC_BYTES.index(sync.value)
        held, missing = self._release(), self._missing_before(number, sync.time)
        filler = Character((held[0] if held else sync).time, 0, is_doubtful=True)
        self._start_over(sync.time)
        self.is_framed, self._number = True, next_frame_number(number)
        return [filler] * missing + held[max(-missing, 0) :]

    def _frames_until(self, time: float) -> float:
        return (time - self._began) / ((FRAME_BYTES + 1) * self._character_seconds)

    def _number_by_the_clock(self, time: float) -> int:
        later = round(self._frames_until(time)) - 1
        return next_frame_number(self._number + later - 1) if later > 0 else self._number

    def _missing_before(self, number: int, time: float) -> int:
        """The bytes lost before the end of frame `number`; negative if noise added some."""
        if not (self._has_gap or self.is_framed):
            return 0
        frames = (number - self._number) % FRAME_CYCLE + 1
        unseen = frames - self._frames_until(time)
        is_same_transmission = -1 < unseen < _MOST_UNSEEN and (number or not self.is_framed)
        return frames * FRAME_BYTES - self._count if is_same_transmission else 0

    def _release(self) -> list[Character]:
        held, self._held = self._held, []
        return held
