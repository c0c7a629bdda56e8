id: modemkit_wfm_receiver
label: Broadcast FM Receiver
category: '[Modemkit]/Analog'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: signal
  label: Signal
  dtype: enum
  options: [iq, audio]
  option_labels: [I/Q, Multiplex]
  option_attributes:
    dtype: [complex, float]
  default: iq
- id: offset
  label: Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'
- id: emphasis
  label: Emphasis (us)
  dtype: real
  options: ['50', '75', '0']
  option_labels: ['50', 75 (Americas), None]
  default: '50'
- id: stereo
  label: Stereo
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  default: 'True'
- id: sound_rate
  label: Sound Rate (Hz)
  dtype: real
  default: '48000'
- id: squelch
  label: Squelch (dBFS)
  dtype: raw
  default: None

inputs:
- label: in
  dtype: ${ signal.dtype }

outputs:
- label: left
  dtype: float
  optional: true
- label: right
  dtype: float
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ (106e3 if signal == 'audio' else 150e3 + 2 * abs(offset)) <= samp_rate <= 100e6 }
- ${ 0 <= emphasis <= 100 }
- ${ 1000 <= sound_rate <= 100e6 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.wfm_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        emphasis=${emphasis},
        stereo=${stereo},
        sound_rate=${sound_rate},
        squelch=${squelch})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_squelch(${squelch})

documentation: >-
  Receives broadcast FM. Stereo blends to mono as the signal gets noisy, and when there is no
  pilot.


  Input: I/Q at 150 kHz or more and any level; or a multiplex in which 1 is 75 kHz of deviation.


  left, right: at the Sound Rate, where 1 is the full deviation. events: the channel's level and
  whether the squelch is open, once a second.


  Offset: the station's distance from the centre of an I/Q stream.


  Emphasis: 75 us in the Americas and South Korea, and 50 us elsewhere.


  Squelch: the level below which the sound is muted, or None.

file_format: 1
