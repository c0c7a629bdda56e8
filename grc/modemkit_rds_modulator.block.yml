id: modemkit_rds_modulator
label: RDS Modulator
category: '[Modemkit]/Stages'
flags: [python]

parameters:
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

inputs:
- domain: message
  id: cmd
  optional: true

outputs:
- label: out
  dtype: float

asserts:
- ${ len(ps) <= 8 }
- ${ len(rt) <= 64 }
- ${ 0 <= pty <= 31 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rds_modulator(
        pi=${pi},
        ps=${ps},
        rt=${rt},
        pty=${pty},
        af=${af},
        clock=${clock})
  callbacks:
  - modemkit.live(self.${id}).set_pi(${pi})
  - modemkit.live(self.${id}).set_ps(${ps})
  - modemkit.live(self.${id}).set_rt(${rt})
  - modemkit.live(self.${id}).set_pty(${pty})
  - modemkit.live(self.${id}).set_af(${af})
  - modemkit.live(self.${id}).set_clock(${clock})

documentation: >-
  Makes a station's RDS signal, to add to a multiplex at about 0.04 of the full deviation.


  Input cmd: a dictionary with any of pi, ps, rt, pty, af and clock, or one of them as a pair,
  such as a QT GUI Message Edit Box sends. A new name or text starts when the old one's pass has
  ended.


  Output: the 57 kHz subcarrier within ±1, at 228 kHz. It is in phase with a pilot that starts as
  a sine at the first sample.


  Clock Time: the computer's time and zone, sent as each minute begins.

file_format: 1
