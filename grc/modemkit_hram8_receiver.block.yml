id: modemkit_hram8_receiver
label: HRAM8 Receiver
category: '[Modemkit]/Receivers'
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
  dtype: ${ signal.dtype }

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
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 50 <= base <= 300 }
- ${ 2 <= ratio <= 8 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.hram8_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        base=${base},
        ratio=${ratio})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Receives HRAM8, which sends bytes as the levels of nine harmonics. It finds the timing, up to 30
  Hz of mistuning, and each tone's gain by itself.


  Input: audio or I/Q at any rate and level.


  events: the bytes, with the places of those in doubt, and about once a second SNR and mistuning.
  bytes: the same bytes as a stream. symbols: the nine tones of each character, for a
  constellation; a 0 lies at 1, and a 1 at the Level Ratio.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Base Frequency: the lowest of the nine tones. Level Ratio: a tone's amplitude for a 1 over that
  for a 0. Both ends must agree; the published values are 110 and 4.

file_format: 1
