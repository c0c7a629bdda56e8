id: modemkit_cohpsk_modulator
label: Cohpsk Modulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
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

inputs:
- label: bits
  dtype: byte

outputs:
- label: out
  dtype: complex

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.cohpsk_modulator(
        diversity=${diversity},
        clip=${clip})
  callbacks:
  - modemkit.live(self.${id}).set_clip(${clip})

documentation: >-
  Modulates cohpsk, the modem of FreeDV 700C.


  Input: bits, one per byte, 56 to a frame of 80 ms. An over ends with the input, or with the
  frame that holds a tx_eob tag.


  Output: complex samples at 8 kHz that peak just under 0.5, with tx_sob and tx_eob tags on each
  over. The real part is the audio.


  Diversity: FreeDV sends every carrier twice. Without diversity the signal is half as wide, and
  FreeDV stations cannot read it.


  Clipper: lowers the crest factor from about 13 dB to 8 dB, for more power from the same
  transmitter.

file_format: 1
