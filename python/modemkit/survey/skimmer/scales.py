"""The two scales on which the skimmer looks at a stream."""

from dataclasses import dataclass

HOP_SECONDS = 0.48  # everything advances by this much at a time


@dataclass(frozen=True)
class Scale:
    blocks: int  # of the channeliser in a hop; the fewer, the sharper its filters
    kept_hops: int  # with which a new channel starts
    frame_seconds: float  # of the spectrum
    frames: int  # of it in a hop
    averaged_hops: int
    noise_hz: float  # over which the noise is taken to be level

    @property
    def rate_step(self) -> int:
        """A stream's rate must be a multiple of this, for blocks to hold whole samples."""
        return round(12 * self.blocks / HOP_SECONDS)


NARROW = Scale(blocks=1, kept_hops=16, frame_seconds=0.32, frames=3, averaged_hops=5, noise_hz=400)
BROADCAST = Scale(
    blocks=40, kept_hops=2, frame_seconds=0.001, frames=60, averaged_hops=2, noise_hz=5e6
)
