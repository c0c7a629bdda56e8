"""The demo of every analog mode: speech, judged by its SINAD."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .entry import Demo, Medium, Stream, Trial, Verdict

if TYPE_CHECKING:
    from ..arrays import Array

_READABLE_SINAD_DB = 10


def speech_demo(stream: Stream, snr_db: float) -> Demo:
    def samples() -> Array:
        from ..io.demo_speech import demo_speech

        speech = demo_speech(stream.rate)
        return speech.astype("complex64") if stream.medium is Medium.STEREO else speech

    def judge(trial: Trial) -> Verdict:
        from ..dsp.sinad import sinad_db

        sent, heard = (side[stream.name].real for side in (trial.sent, trial.received))
        sinad = sinad_db(sent, heard)
        return Verdict(
            sent=f"{len(sent) / stream.rate:.1f} s of speech",
            decoded=f"speech with a SINAD of {sinad:.0f} dB",
            is_good=sinad >= _READABLE_SINAD_DB,
        )

    return Demo(snr_db, judge, stream=stream.name, samples=samples)
