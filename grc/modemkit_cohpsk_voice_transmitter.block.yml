id: modemkit_cohpsk_voice_transmitter
label: Cohpsk Voice Transmitter (FreeDV 700C)
category: '[Modemkit]/Transmitters'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: signal
  label: Signal
  dtype: enum
  options: [audio, iq]
  option_labels: [Audio, I/Q]
  option_attributes:
    dtype: [float, complex]
  default: audio
- id: offset
  label: Dial Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'
- id: sideband
  label: Sideband
  dtype: enum
  options: [upper, lower]
  option_labels: [Upper, Lower]
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: upper
- id: diversity
  label: Diversity
  dtype: bool
  options: ['True', 'False']
  option_labels: [On (14 Carriers), Off (7 Carriers)]
  default: 'True'
- id: clip
  label: Clipper
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  default: 'True'
- id: speech_rate
  label: Speech Rate (Hz)
  dtype: real
  default: '8000'

inputs:
- label: speech
  dtype: float

outputs:
- label: out
  dtype: ${ signal.dtype }
- label: bits
  dtype: byte
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1000 <= speech_rate <= 100e6 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.cohpsk_voice_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        diversity=${diversity},
        clip=${clip},
        speech_rate=${speech_rate})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_clip(${clip})

documentation: >-
  Sends speech as FreeDV 700C digital voice.


  Input: speech at the Speech Rate. The vocoder sounds best with peaks near 0.5 and little bass.


  Output: audio or I/Q at any rate, with peaks near half scale. bits: what was sent, 56 a frame.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Diversity: FreeDV sends every carrier twice. Without diversity the signal is half as wide, and
  FreeDV stations cannot read it.


  Clipper: lowers the crest factor from about 13 dB to 8 dB, for more power from the same
  transmitter.

file_format: 1
