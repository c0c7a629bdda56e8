id: modemkit_cohpsk_vocoder
label: Cohpsk Vocoder (Codec 2 700C)
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: speech_rate
  label: Speech Rate (Hz)
  dtype: real
  default: '8000'

inputs:
- label: bits
  dtype: byte

outputs:
- label: speech
  dtype: float

asserts:
- ${ 1000 <= speech_rate <= 100e6 }

templates:
  imports: from gnuradio import modemkit
  make: modemkit.cohpsk_vocoder(speech_rate=${speech_rate})

documentation: >-
  Speaks Codec 2 700C frames. It holds GNU Radio's CODEC2 Audio Decoder, which Companion 3.10.5
  cannot connect by itself.


  Input: bytes of 0 or 1, 28 for each 40 ms, as from the Cohpsk Source Decoder or Receiver.


  speech: within ±1, at the Speech Rate.

file_format: 1
