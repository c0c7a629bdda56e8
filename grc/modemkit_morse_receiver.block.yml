id: modemkit_morse_receiver
label: Morse Receiver (CW)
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
  label: Dial Offset (Hz)
  dtype: real
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: '0'
- id: sideband
  label: Sideband
  dtype: enum
  options: [upper, lower]
  option_labels: [Upper, Lower]
  hide: ${ 'none' if signal == 'iq' else 'all' }
  default: upper
- id: tone
  label: Tone (Hz)
  dtype: real
  default: '0'
- id: wpm
  label: Speed (WPM)
  dtype: real
  default: '0'
- id: alphabet
  label: Alphabet
  dtype: enum
  options: [latin, cyrillic]
  option_labels: [Latin, Cyrillic]
  hide: part
  default: latin

inputs:
- label: in
  dtype: ${ signal.dtype }
- domain: message
  id: freq
  optional: true
- domain: message
  id: reset
  optional: true

outputs:
- label: sound
  dtype: float
  optional: true
- label: eye
  dtype: float
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ abs(tone) <= 3400 }
- ${ wpm == 0 or 5 <= wpm <= 60 }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.morse_receiver(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone},
        wpm=${wpm},
        alphabet='${alphabet}')
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_wpm(${wpm})

documentation: >-
  Reads Morse code, and finds the pitch, level and speed by itself.


  Input: audio or I/Q at any rate and level. freq: a click on a Qt sink that shows the input.
  reset: any message makes it forget the sender's pitch, speed and habits.


  sound: audio at 8 kHz. From I/Q, the signal is moved to about 700 Hz. events: one for each
  character, with its dits and dahs, speed, pitch and SNR, and a status about once a second.


  eye: the envelope of each character that is read, through a filter matched to a dit: about +1 with
  the key down and -1 with it up. It has 8 samples a dit. Show it on a QT GUI Eye Sink.


  Tone: 0 finds the strongest signal; another value confines the search to 50 Hz either way.


  Speed: 0 is any from 5 to 60 WPM; another value confines the search to a fifth either way.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Alphabet: the letters that the codes are printed as.

file_format: 1
