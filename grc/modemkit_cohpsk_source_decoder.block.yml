id: modemkit_cohpsk_source_decoder
label: Cohpsk Source Decoder (Codec 2 700C)
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: soft_decoding
  label: Soft Decoding
  dtype: bool
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  default: 'True'

inputs:
- label: soft
  dtype: float

outputs:
- label: bits
  dtype: byte
- label: hard
  dtype: byte
  optional: true

templates:
  imports: from gnuradio import modemkit
  make: modemkit.cohpsk_source_decoder(soft_decoding=${soft_decoding})
  callbacks:
  - modemkit.live(self.${id}).set_soft_decoding(${soft_decoding})

documentation: >-
  Soft-decision source decoding: uses what speech is like to mend the Codec 2 700C frames of a weak
  signal. Frames whose bits are sure pass unchanged, and hopeless ones are faded out. It is for
  speech only, since it would change other data.


  Input: log-likelihood ratios, positive for 1, in frames of 28, as from the Cohpsk Demodulator or
  Receiver with soft bits. Their scale matters. A frame with an over_start tag begins another
  speaker.


  bits: bytes of 0 or 1, for the Cohpsk Vocoder. The latest frame waits 80 ms for the next pair,
  unless it has a pause tag or the input ends.


  hard: the sign of each soft bit, at once.


  Soft Decoding: without it, bits has the hard decisions too. Switch it while listening to compare.

file_format: 1
