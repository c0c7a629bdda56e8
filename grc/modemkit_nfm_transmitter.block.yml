id: modemkit_nfm_transmitter
label: Narrow FM Transmitter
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
- id: deviation
  label: Deviation (Hz)
  dtype: real
  default: '2500'
- id: sound_rate
  label: Sound Rate (Hz)
  dtype: real
  default: '48000'
- id: ctcss
  label: CTCSS (Hz)
  dtype: real
  hide: part
  default: '0'
- id: dcs
  label: DCS Code
  dtype: string
  hide: part
  default: ''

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
- ${ 500 <= deviation <= 5000 }
- ${ ctcss == 0 or 67 <= ctcss <= 254.1 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.nfm_transmitter(
        samp_rate=${samp_rate},
        offset=${offset},
        deviation=${deviation},
        sound_rate=${sound_rate},
        ctcss=${ctcss},
        dcs=${dcs})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${offset})

documentation: >-
  Sends narrow FM with pre-emphasis. Full scale at 1 kHz gives the Deviation, and more is limited.


  Input: sound within ±1, at the Sound Rate.


  Output: I/Q at any rate, within ±1.


  Offset: the signal's distance from the centre of the I/Q stream.


  CTCSS, DCS Code: to send under the speech, like 88.5, 023 or, inverted, 023I.

file_format: 1
