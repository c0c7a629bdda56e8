id: modemkit_transceiver_dial
label: Transceiver Dial
category: '[Modemkit]/Radios'
flags: [python]

parameters:
- id: rig
  label: Rigctld Address
  dtype: string
  default: ''
- id: freq
  label: Frequency (Hz)
  dtype: real
  default: '0'

inputs:
- domain: message
  id: in
  optional: true
- domain: message
  id: cmd
  optional: true

outputs:
- domain: message
  id: events
  optional: true

asserts:
- ${ freq >= 0 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.transceiver_dial(
        rig=${rig},
        freq=${freq})
  callbacks:
  - modemkit.live(self.${id}).set_freq(${freq})

documentation: >-
  Follows a transceiver's dial and mode through Hamlib's rigctld, and tunes it.


  Input: the events of a receiver that hears the transceiver's audio. cmd: a frequency to tune to,
  as a dictionary with freq or the pair (freq . Hz).


  Output: the same events, with the radio frequency in place of the audio frequency.


  Rigctld Address: HOST or HOST:PORT, such as localhost. With nothing, events pass unchanged.


  Frequency: to tune to; 0 leaves the dial alone.

file_format: 1
