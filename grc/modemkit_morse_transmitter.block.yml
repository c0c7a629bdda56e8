id: modemkit_morse_transmitter
label: Morse Transmitter (CW)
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
  default: '700'
- id: wpm
  label: Speed (WPM)
  dtype: real
  default: '20'
- id: farnsworth
  label: Farnsworth (WPM)
  dtype: real
  hide: part
  default: '0'
- id: continuous
  label: Between Bursts
  dtype: bool
  options: ['True', 'False']
  option_labels: [Zeros, No Samples]
  default: 'False'
- id: alphabet
  label: Alphabet
  dtype: enum
  options: [latin, cyrillic]
  option_labels: [Latin, Cyrillic]
  hide: part
  default: latin
- id: end_lines
  label: After a String
  dtype: bool
  options: ['True', 'False']
  option_labels: [End the Line, Add Nothing]
  hide: part
  default: 'True'

inputs:
- domain: message
  id: pdus
  optional: true

outputs:
- label: out
  dtype: ${ signal.dtype }

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ abs(tone) <= 3400 }
- ${ 5 <= wpm <= 60 }
- ${ farnsworth == 0 or 1 <= farnsworth <= wpm }
- ${ signal == 'audio' or abs(offset) <= samp_rate / 2 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.morse_transmitter(
        samp_rate=${samp_rate},
        signal='${signal}',
        offset=${ offset if signal == 'iq' else 0 },
        sideband='${sideband}',
        tone=${tone},
        wpm=${wpm},
        farnsworth=${farnsworth},
        continuous=${continuous},
        alphabet='${alphabet}',
        end_lines=${end_lines})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${ offset if signal == 'iq' else 0 })
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_wpm(${wpm})
  - modemkit.live(self.${id}).set_farnsworth(${farnsworth})

documentation: >-
  Sends text as Morse code.


  Input: text on pdus, as PDUs of UTF-8 or from a Qt message box. <SK>, or any letters in angle
  brackets, is a prosign. A message with a character that has no code is logged and not sent.


  Output: an audio tone or a keyed I/Q carrier at any rate, at half scale. In I/Q, a Tone of 0
  keys the dial frequency itself.


  Farnsworth: a lower overall speed, reached by longer gaps between characters; 0 for none.
  Between Bursts: a sound card or a channel model needs zeros.


  Dial Offset: the distance from the centre of an I/Q stream to the dial frequency.


  Alphabet: Cyrillic adds the Russian letters to those that can be sent.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
