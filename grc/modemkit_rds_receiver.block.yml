id: modemkit_rds_receiver
label: RDS Receiver (RBDS)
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
- id: rbds
  label: Region
  dtype: bool
  options: ['True', 'False']
  option_labels: [North America, Elsewhere]
  default: 'False'
- id: hex
  label: Text
  dtype: bool
  options: ['True', 'False']
  option_labels: [Hex Words, What Changed]
  default: 'False'
- id: sound
  label: Sound
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  default: 'True'
- id: emphasis
  label: Emphasis (us)
  dtype: real
  options: ['50', '75', '0']
  option_labels: ['50', 75 (Americas), None]
  hide: ${ 'part' if sound else 'all' }
  default: '50'
- id: sound_rate
  label: Sound Rate (Hz)
  dtype: real
  hide: ${ 'part' if sound else 'all' }
  default: '48000'

inputs:
- label: in
  dtype: ${ signal.dtype }

outputs:
- label: symbols
  dtype: complex
  optional: true
- label: left
  dtype: float
  optional: true
  hide: ${ not sound }
- label: right
  dtype: float
  optional: true
  hide: ${ not sound }
- domain: message
  id: events
  optional: true
- domain: message
  id: groups
  optional: true

asserts:
- ${ (120e3 if signal == 'audio' else 150e3 + 2 * abs(offset)) <= samp_rate <= 100e6 }
- ${ 0 <= emphasis <= 100 }
- ${ 1000 <= sound_rate <= 100e6 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rds_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        rbds=${rbds},
        hex=${hex},
        sound=${sound},
        emphasis=${emphasis},
        sound_rate=${sound_rate})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })

documentation: >-
  Receives the RDS data of an FM station, and its sound.


  Input: I/Q at 150 kHz or more, or a multiplex at 120 kHz or more, at any level.


  symbols: 1187.5 a second, for a constellation. left, right: the programme, at the Sound Rate.


  events: one for each group, with redsea's field names. Its text is what changed, or the group's
  four words. A status comes once a second.


  Offset: the station's distance from the centre of an I/Q stream. Changing it forgets the old
  station.


  Region: North America has its own programme types, and call signs.


  Emphasis: 75 us in the Americas and South Korea, and 50 us elsewhere.


  groups: each whole group, as gr-rds's RDS Parser takes it for its panel.

file_format: 1
