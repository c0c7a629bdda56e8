id: modemkit_rds_demodulator
label: RDS Demodulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate

inputs:
- label: in
  dtype: float

outputs:
- label: soft
  dtype: float
- label: symbols
  dtype: complex
  optional: true

asserts:
- ${ 120e3 <= samp_rate <= 100e6 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rds_demodulator(
        samp_rate=${samp_rate})

documentation: >-
  Demodulates the 57 kHz subcarrier. It needs no pilot.


  Input: an FM multiplex at 120 kHz or more, at any level.


  soft: a log-likelihood ratio for each channel symbol, 1187.5 a second, for the RDS Decoder. A
  data bit is 1 where the sign changes. symbols: the same near ±1, for a constellation.

file_format: 1
