id: modemkit_morse_decoder
label: Morse Decoder (CW)
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: wpm
  label: Speed (WPM)
  dtype: real
  default: '0'
- id: reach
  label: Reach (Hz)
  dtype: real
  default: '25'
- id: alphabet
  label: Alphabet
  dtype: enum
  options: [latin, cyrillic]
  option_labels: [Latin, Cyrillic]
  hide: part
  default: latin

inputs:
- label: in
  dtype: complex
- domain: message
  id: reset
  optional: true

outputs:
- domain: message
  id: events
  optional: true

asserts:
- ${ wpm == 0 or 5 <= wpm <= 60 }
- ${ 1 <= reach <= 100 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.morse_decoder(
        wpm=${wpm},
        reach=${reach},
        alphabet='${alphabet}')

documentation: >-
  Reads one Morse signal that is already tuned in, such as an output of a channeliser.


  Input: complex samples at 500 Hz and any level, with the signal within the Reach of 0 Hz. reset:
  any message makes it forget the sender's pitch, speed and habits.


  events: one for each character, with its dits and dahs, speed, pitch and SNR, and a status about
  once a second.


  Speed: 0 is any from 5 to 60 WPM; another value confines the search to a fifth either way.


  Alphabet: the letters that the codes are printed as.

file_format: 1
