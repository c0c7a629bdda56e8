id: modemkit_rds_transmitter
label: RDS Transmitter (RBDS)
category: '[Modemkit]/Transmitters'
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
- id: pi
  label: PI
  dtype: hex
  default: '0xFFFF'
- id: ps
  label: Name (PS)
  dtype: string
  default: MODEMKIT
- id: rt
  label: RadioText
  dtype: string
  default: ''
- id: pty
  label: Programme Type
  dtype: int
  default: '0'
- id: af
  label: Other Frequencies (Hz)
  dtype: real_vector
  hide: part
  default: '[]'
- id: clock
  label: Clock Time
  dtype: bool
  options: ['True', 'False']
  option_labels: ['On', 'Off']
  hide: part
  default: 'True'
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
- id: deviation
  label: RDS Deviation (Hz)
  dtype: real
  hide: part
  default: '3000'
- id: seconds
  label: Duration (s)
  dtype: real
  hide: part
  default: '0'

inputs:
- label: left
  dtype: float
  hide: ${ not sound }
- label: right
  dtype: float
  hide: ${ not sound }
- domain: message
  id: cmd
  optional: true

outputs:
- label: out
  dtype: ${ signal.dtype }

asserts:
- ${ (141e3 if signal == 'audio' else 150e3 + 2 * abs(offset)) <= samp_rate <= 100e6 }
- ${ 0 <= emphasis <= 100 }
- ${ 1000 <= sound_rate <= 100e6 }
- ${ len(ps) <= 8 }
- ${ len(rt) <= 64 }
- ${ 0 <= pty <= 31 }
- ${ 1000 <= deviation <= 7500 }
- ${ seconds >= 0 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rds_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        pi=${pi},
        ps=${ps},
        rt=${rt},
        pty=${pty},
        af=${af},
        clock=${clock},
        sound=${sound},
        emphasis=${emphasis},
        sound_rate=${sound_rate},
        deviation=${deviation},
        seconds=${seconds})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_pi(${pi})
  - modemkit.live(self.${id}).set_ps(${ps})
  - modemkit.live(self.${id}).set_rt(${rt})
  - modemkit.live(self.${id}).set_pty(${pty})
  - modemkit.live(self.${id}).set_af(${af})
  - modemkit.live(self.${id}).set_clock(${clock})

documentation: >-
  A stereo FM station with RDS.


  Input: left and right within ±1, at the Sound Rate. With Sound off, the programme is silent.


  cmd: a dictionary with any of pi, ps, rt, pty, af and clock, or one of them as a pair, such as a
  QT GUI Message Edit Box sends. A new name or text starts when the old one's pass has ended.


  Output: I/Q at half scale, at 150 kHz or more; or the multiplex, in which 1 is 75 kHz of
  deviation.


  Clock Time: the computer's time and zone, sent as each minute begins.


  Duration: 0 runs for as long as the sound does.


  Offset: the station's distance from the centre of an I/Q stream.


  Emphasis: 75 us in the Americas and South Korea, and 50 us elsewhere.

file_format: 1
