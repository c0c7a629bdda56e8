id: modemkit_upconverter
label: Upconverter
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: modem_rate
  label: Modem Rate (Hz)
  dtype: real
  default: '8000'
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

inputs:
- label: in
  dtype: complex

outputs:
- label: out
  dtype: ${ signal.dtype }

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1000 <= modem_rate <= 100e6 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.upconverter(
        samp_rate=${samp_rate},
        modem_rate=${modem_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}')
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Prepares a modulator's output for a sound card, a file or a radio.


  Input: complex samples at the Modem Rate with the dial at 0 Hz.


  Output: audio (the real part) or I/Q, at any rate and the same level.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.

file_format: 1
