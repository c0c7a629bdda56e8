id: modemkit_packet_receiver
label: Packet Receiver (APRS, AX.25)
category: '[Modemkit]/Receivers'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: signal
  label: Signal
  dtype: enum
  options: [audio, iq]
  option_labels: [Audio, I/Q]
  option_attributes:
    dtype: [float, complex]
  default: audio
- id: offset
  label: Carrier Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'

inputs:
- label: in
  dtype: ${ signal.dtype }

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

asserts:
- ${ 5200 <= samp_rate <= 100e6 }
- ${ signal == 'audio' or abs(offset) + 5200 <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.packet_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 })
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Receives AX.25 packet radio and APRS at 1200 baud.


  Input: an FM radio's audio, or FM as I/Q with the carrier up to 5 kHz off, at any rate and
  level.


  pdus: each frame once, without flags and checksum, and with its monitor line and fields as
  metadata. events: the same frames, and status while there is a carrier. A burst that gave no frame
  gets a status with a notice.


  eye: the soft decision on the recovered bit clock, about +1 for 2200 Hz and -1 for 1200 Hz. It has
  8 samples a bit, and flows while a station is heard. Show it on a QT GUI Eye Sink.


  Carrier Offset: the distance from the centre of an I/Q stream to the channel.

file_format: 1
