id: modemkit_transceiver_sink
label: Transceiver Sink
category: '[Modemkit]/Radios'
flags: [python, throttle]

parameters:
- id: device
  label: Sound Card
  dtype: string
  default: ''
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: rig
  label: Rigctld Address
  dtype: string
  default: ''
- id: ptt
  label: PTT
  dtype: string
  default: ''
- id: level
  label: Level (dB)
  dtype: real
  default: '0'
- id: lead
  label: PTT Lead (s)
  dtype: real
  hide: part
  default: '0.05'
- id: hang
  label: Hang Time (s)
  dtype: real
  hide: part
  default: '0.5'
- id: time_limit
  label: Time Limit (s)
  dtype: real
  default: '180'

inputs:
- label: in
  dtype: float

asserts:
- ${ -60 <= level <= 0 }
- ${ 0 <= lead <= 2 }
- ${ hang >= 0 }
- ${ time_limit >= 0 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.transceiver_sink(
        device=${device},
        samp_rate=${samp_rate},
        rig=${rig},
        ptt=${ptt},
        level=${level},
        lead=${lead},
        hang=${hang},
        time_limit=${time_limit})
  callbacks:
  - modemkit.live(self.${id}).set_level(${level})

documentation: >-
  Plays audio on a sound card, and keys a transceiver for each burst of it, which needs a licence.
  PTT drops when the card has played the last sample, and also if the flowgraph crashes.


  Input: audio within ±1. A burst ends when it pauses, at a tx_eob tag or, if it has no tags, after
  the Hang Time of zeros. To talk, multiply a microphone by a push button.


  Sound Card: a name that aplay -L lists, or nothing for the usual card.


  Rigctld Address: HOST or HOST:PORT of Hamlib's rigctld, such as localhost.


  PTT: rig or data, by CAT; rts:/dev/ttyUSB0 or dtr:/dev/ttyUSB0; cm108 or cm108:/dev/hidraw0; or
  vox. With nothing, it is rig if there is an address, and otherwise vox.


  Level: turn it down until the transceiver shows no ALC.


  Time Limit: the stream ends if one burst lasts this long; 0 for never.

file_format: 1
