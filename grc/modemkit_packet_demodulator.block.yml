id: modemkit_packet_demodulator
label: Packet Demodulator (AX.25 AFSK)
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: in_hertz
  label: Input In Hertz
  dtype: bool
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  default: 'False'

inputs:
- label: in
  dtype: float

outputs:
- label: eye
  dtype: float
  optional: true
- domain: message
  id: events
  optional: true
- domain: message
  id: pdus
  optional: true

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.packet_demodulator(
        in_hertz=${in_hertz})

documentation: >-
  Finds AX.25 frames in 1200 baud AFSK.


  Input: audio at 9600 Hz and any level.


  pdus: each frame once, without flags and checksum, and with its monitor line and fields as
  metadata. events: the same frames, and status while there is a carrier. A burst that gave no frame
  gets a status with a notice.


  eye: the soft decision on the recovered bit clock, about +1 for 2200 Hz and -1 for 1200 Hz. It has
  8 samples a bit, and flows while a station is heard. Show it on a QT GUI Eye Sink.


  Input In Hertz: for the output of a Packet Discriminator, whose mean is then reported as the
  carrier's offset.

file_format: 1
