id: modemkit_tuner
label: Tuner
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
  dtype: ${ signal.dtype }

outputs:
- label: out
  dtype: complex

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1000 <= modem_rate <= 100e6 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.tuner(
        samp_rate=${samp_rate},
        modem_rate=${modem_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}')
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Prepares a signal for a demodulator.


  Input: audio or I/Q at any rate.


  Output: complex samples at the Modem Rate with the dial at 0 Hz, flat to 42 % of the lower rate
  either side. The lower sideband comes out turned over, as audio from a radio would.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.

file_format: 1
