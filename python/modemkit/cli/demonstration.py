"""`modemkit demo`: the blocks of `tx` and `rx`, with noise between them."""

import logging
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import RefusalError, RunError, reason, require_range
from ..flows.trial import SIGNAL, add_noise, demo_signal, receive_all, send_demo
from ..io.event_formats import one_line
from ..io.files import Files
from ..io.signals import Hints, Signal
from ..io.writers import plan_recording
from ..modes.entry import Medium, Mode, Trial
from .demo_picture import draw
from .running import require_matplotlib

log = logging.getLogger(__name__)


def demonstrate(modes: Sequence[Mode], out: str | None, snr_db: float | None, seed: int) -> None:
    require_range("SNR", snr_db or 0, -60, 100, "dB")
    require_range("seed", seed, 0, 2**32)
    if out:
        require_matplotlib()
    folder = _make_folder(out) if out else None
    failed = [mode.name for mode in modes if not _demonstrate(mode, folder, snr_db, seed)]
    if folder:
        log.info(f"The audio and the pictures are in {folder}.")
    if failed:
        raise RunError(f"The demo did not decode {', '.join(failed)}.")


def _demonstrate(mode: Mode, folder: Path | None, snr_db: float | None, seed: int) -> bool:
    assert mode.demo
    snr_db = mode.demo.snr_db if snr_db is None else snr_db
    signal = demo_signal(mode)
    sent = send_demo(mode, signal)
    air = add_noise(mode, sent[SIGNAL], snr_db, np.random.default_rng(seed))
    trial = Trial(sent, *receive_all(mode, signal, air))
    verdict = mode.demo.judge(trial)

    outcome = "" if verdict.is_good else "  FAILED"
    print(f"{mode.name}: {mode.summary}")
    print(f"  sent     {one_line(verdict.sent)}")
    print(f"  SNR      {snr_db:g} dB in {mode.snr_bandwidth:g} Hz")
    print(f"  decoded  {one_line(verdict.decoded)}{outcome}", flush=True)
    if folder:
        _keep_sounds(folder, mode, signal, air, trial)
        title, symbols = f"{mode.name} at {snr_db:g} dB SNR", trial.received.get("symbols")
        draw(folder / f"{mode.name}.png", title, air, signal.rate, symbols)
    return verdict.is_good


def _make_folder(path: str) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RefusalError(
            f"Cannot make the folder {path}: {reason(error)}; name another."
        ) from None
    return Path(path)


def _keep_sounds(folder: Path, mode: Mode, signal: Signal, air: Array, trial: Trial) -> None:
    assert mode.transmitter
    sounds = {"air_IQ" if signal.is_iq else "air": (air, signal.rate)}
    for label, streams, arrays in (
        ("sent", mode.transmitter.streams, trial.sent),
        ("received", mode.receiver.streams, trial.received),
    ):
        for stream in streams:
            if stream.medium is not Medium.BITS and stream.name in arrays:
                sounds[f"{stream.name}-{label}"] = arrays[stream.name], stream.rate
    for name, (sound, rate) in sounds.items():
        with Files() as files:
            hints = Hints(rate=rate, stereo=np.iscomplexobj(sound))
            path = str(folder / f"{mode.name}-{name}.wav")
            _, write = plan_recording(files, path, hints, mode.default_rate)
            files.open_outputs()
            write(sound)
