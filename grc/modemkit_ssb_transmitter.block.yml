id: modemkit_ssb_transmitter
label: SSB Transmitter (USB, LSB)
category: '[Modemkit]/Analog'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: offset
  label: Offset (Hz)
  dtype: real
  default: '0'
- id: sideband
  label: Sideband
  dtype: enum
  options: [upper, lower]
  option_labels: [Upper, Lower]
  default: upper
- id: sound_rate
  label: Sound Rate (Hz)
  dtype: real
  default: '48000'

inputs:
- label: sound
  dtype: float

outputs:
- label: out
  dtype: complex

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1000 <= sound_rate <= 100e6 }
- ${ abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.ssb_transmitter(
        samp_rate=${samp_rate},
        offset=${offset},
        sideband='${sideband}',
        sound_rate=${sound_rate})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${offset})

documentation: >-
  Sends single sideband, 300 to 3000 Hz.


  Input: sound within ±1, at the Sound Rate.


  Output: I/Q at any rate, within ±1.


  Offset: the signal's distance from the centre of the I/Q stream.

file_format: 1
