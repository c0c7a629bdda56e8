id: modemkit_hram8_demodulator
label: HRAM8 Demodulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: base
  label: Base Frequency (Hz)
  dtype: real
  default: '110'
- id: ratio
  label: Level Ratio
  dtype: real
  hide: part
  default: '4'

inputs:
- label: in
  dtype: complex

outputs:
- label: bytes
  dtype: byte
  optional: true
- label: symbols
  dtype: complex
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 50 <= base <= 300 }
- ${ 2 <= ratio <= 8 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.hram8_demodulator(
        base=${base},
        ratio=${ratio})

documentation: >-
  Demodulates HRAM8. It is silent until it finds a signal.


  Input: complex samples at 8 kHz and any level, with the signal at its audio frequencies. For
  real audio, use Float To Complex.


  events: the bytes, with the places of those in doubt, and about once a second SNR and mistuning.
  bytes: the same bytes as a stream. symbols: the nine tones of each character, for a
  constellation; a 0 lies at 1, and a 1 at the Level Ratio.


  Base Frequency: the lowest of the nine tones. Level Ratio: a tone's amplitude for a 1 over that
  for a 0. Both ends must agree; the published values are 110 and 4.

file_format: 1
