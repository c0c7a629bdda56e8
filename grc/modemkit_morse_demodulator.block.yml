id: modemkit_morse_demodulator
label: Morse Demodulator (CW)
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: tone
  label: Tone (Hz)
  dtype: real
  default: '0'
- id: wpm
  label: Speed (WPM)
  dtype: real
  default: '0'
- id: both_sides
  label: Search
  dtype: bool
  options: ['True', 'False']
  option_labels: [Either Side of 0 Hz, Above 0 Hz]
  default: 'False'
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
- label: centred
  dtype: complex
  optional: true
- label: eye
  dtype: float
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ abs(tone) <= 3400 }
- ${ wpm == 0 or 5 <= wpm <= 60 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.morse_demodulator(
        tone=${tone},
        wpm=${wpm},
        both_sides=${both_sides},
        alphabet='${alphabet}')
  callbacks:
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_wpm(${wpm})

documentation: >-
  Finds a Morse signal in a passband and reads it.


  Input: complex samples at 8 kHz and any level, as from a Tuner. reset: any message makes it
  forget the sender's pitch, speed and habits.


  centred: the input, with the signal moved to about 700 Hz. events: one for each character, with
  its dits and dahs, speed, pitch and SNR, and a status about once a second.


  eye: the envelope of each character that is read, through a filter matched to a dit: about +1 with
  the key down and -1 with it up. It has 8 samples a dit. Show it on a QT GUI Eye Sink. It needs
  centred connected too, if only to a Null Sink.


  Tone: 0 finds the strongest signal; another value confines the search to 50 Hz either way.


  Speed: 0 is any from 5 to 60 WPM; another value confines the search to a fifth either way.


  Alphabet: the letters that the codes are printed as.

file_format: 1
