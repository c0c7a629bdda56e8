"""The numbers of Bell 202 AFSK, as packet radio uses it."""

BAUD = 1200
TONES_HZ = (1200, 2200)
SAMPLE_RATE = 9600  # of the demodulator's audio
IQ_RATE = 3 * SAMPLE_RATE  # of the discriminator's input
MODULATOR_RATE = 48000
DEVIATION_HZ = 3000
SNR_BANDWIDTH_HZ = 3000
BANDS = {"audio": (900, 2600), "iq": (-5200, 5200)}  # Hz that a stream must hold
