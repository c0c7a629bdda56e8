id: modemkit_psk31_varicode_decoder
label: PSK31 Varicode Decoder
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: variant
  label: Variant
  dtype: string
  options: [bpsk31, bpsk63, bpsk125, qpsk31, qpsk63, qpsk125]
  option_labels: [BPSK31, BPSK63, BPSK125, QPSK31, QPSK63, QPSK125]
  default: bpsk31

inputs:
- label: bits
  dtype: byte

outputs:
- domain: message
  id: events
  optional: true

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.psk31_varicode_decoder(
        variant=${variant})

documentation: >-
  Turns the bits from a demodulator of your own into text. The PSK31 Demodulator needs none.


  Input: bits, one per byte, with 0 for a phase reversal. events: the text.


  Variant: sets only the time of the events.

file_format: 1
