id: modemkit_packet_discriminator
label: Packet Discriminator
category: '[Modemkit]/Stages'
flags: [python]

inputs:
- label: in
  dtype: complex

outputs:
- label: out
  dtype: float

templates:
  imports: from gnuradio import modemkit
  make: modemkit.packet_discriminator()

documentation: >-
  Demodulates bursts of narrow FM. It follows each burst's carrier and softens the clicks of a
  weak signal.


  Input: I/Q at 28.8 kHz and any level, with the carrier up to 5 kHz from the centre.


  Output: the frequency in Hz, at 9600 samples a second.

file_format: 1
