id: modemkit_am_receiver
label: AM Receiver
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
- id: bandwidth
  label: Bandwidth (Hz)
  dtype: real
  default: '9000'
- id: squelch
  label: Squelch (dBFS)
  dtype: raw
  default: None
- id: sound_rate
  label: Sound Rate (Hz)
  dtype: real
  default: '48000'

inputs:
- label: in
  dtype: complex

outputs:
- label: sound
  dtype: float
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1000 <= sound_rate <= 100e6 }
- ${ abs(offset) <= samp_rate / 2 }
- ${ 2000 <= bandwidth <= 13000 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.am_receiver(
        samp_rate=${samp_rate},
        offset=${offset},
        bandwidth=${bandwidth},
        squelch=${squelch},
        sound_rate=${sound_rate})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${offset})
  - modemkit.live(self.${id}).set_bandwidth(${bandwidth})
  - modemkit.live(self.${id}).set_squelch(${squelch})

documentation: >-
  Receives AM. The carrier sets the gain.


  Input: I/Q at any rate and level.


  sound: at the Sound Rate, with peaks near 0.5. events: the channel's level and whether the
  squelch is open, once a second.


  Offset: the signal's distance from the centre of the I/Q stream.


  Squelch: the level below which the sound is muted, or None.

file_format: 1
