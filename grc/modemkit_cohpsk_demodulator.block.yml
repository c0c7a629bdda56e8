id: modemkit_cohpsk_demodulator
label: Cohpsk Demodulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: diversity
  label: Diversity
  dtype: bool
  options: ['True', 'False']
  option_labels: [On (14 Carriers), Off (7 Carriers)]
  default: 'True'
- id: soft
  label: Bits
  dtype: enum
  options: ['False', 'True']
  option_labels: [Hard, Soft]
  option_attributes:
    dtype: [byte, float]
  default: 'False'
- id: tone
  label: Tone (Hz)
  dtype: real
  default: '1500'
- id: mirrored
  label: Mirrored
  dtype: bool
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
  default: 'False'

inputs:
- label: in
  dtype: complex

outputs:
- label: bits
  dtype: ${ soft.dtype }
- label: symbols
  dtype: complex
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 800 <= tone <= 3000 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.cohpsk_demodulator(
        diversity=${diversity},
        soft=${soft},
        tone=${tone},
        mirrored=${mirrored})
  callbacks:
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_mirrored(${mirrored})

documentation: >-
  Demodulates cohpsk, the modem of FreeDV 700C. It is silent until it finds a signal.


  Input: complex samples at 8 kHz and any level, with the signal at its audio frequencies. For
  real audio, use Float To Complex.


  bits: 56 a frame, for frames in sync only. Hard bits are bytes of 0 or 1; soft bits are
  log-likelihood ratios, positive for 1, for the Cohpsk Source Decoder. They are tagged over_start
  at an over's first, and pause at the last before a deep fade or the over's end.


  symbols: 28 a frame, for a constellation. events: sync, SNR and frequency, about once a second.


  Tone: the audio frequency of the signal's centre; the signal is found up to 150 Hz either side.
  Mirrored: for audio from a radio on the wrong sideband.


  Diversity: FreeDV sends every carrier twice. Without diversity the signal is half as wide, and
  FreeDV stations cannot read it.

file_format: 1
