id: modemkit_morse_keyer
label: Morse Keyer (CW)
category: '[Modemkit]/Stages'
flags: [python]

parameters:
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
  dtype: complex

asserts:
- ${ abs(tone) <= 3400 }
- ${ 5 <= wpm <= 60 }
- ${ farnsworth == 0 or 1 <= farnsworth <= wpm }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.morse_keyer(
        tone=${tone},
        wpm=${wpm},
        farnsworth=${farnsworth},
        continuous=${continuous},
        alphabet='${alphabet}',
        end_lines=${end_lines})
  callbacks:
  - modemkit.live(self.${id}).set_tone(${tone})
  - modemkit.live(self.${id}).set_wpm(${wpm})
  - modemkit.live(self.${id}).set_farnsworth(${farnsworth})

documentation: >-
  Keys a tone with exact timing and 5 ms raised-cosine edges.


  Input: text on pdus, as PDUs of UTF-8 or from a Qt message box. <SK>, or any letters in angle
  brackets, is a prosign. A message with a character that has no code is logged and not sent.


  Output: complex samples at 8 kHz of amplitude 0.5, with tx_sob and tx_eob tags on each burst.
  The real part is the audio.


  Farnsworth: a lower overall speed, reached by longer gaps between characters; 0 for none.
  Between Bursts: a sound card or a channel model needs zeros.


  Alphabet: Cyrillic adds the Russian letters to those that can be sent.


  After a String: a Qt message box leaves out the Enter, so a string that ends in mid-word gets a
  line end. A PDU is sent as it is.

file_format: 1
