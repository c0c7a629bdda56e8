id: modemkit_text_panel
label: Text Panel
category: '[Modemkit]/Sinks'
flags: [python, need_qt_gui]

parameters:
- id: title
  label: Title
  dtype: string
  default: ''
- id: lines
  label: Lines Kept
  dtype: int
  default: '2000'
  hide: part
- id: style
  label: Style
  dtype: enum
  options: [text, status, stations]
  option_labels: [Decoded Text, With Status, Stations]
  default: text
  hide: part
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  hide: part

inputs:
- domain: message
  id: events
- domain: message
  id: sent
  optional: true

asserts:
- ${ 1 <= lines <= 1e6 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    <% win = 'self.%s.qwidget()' % id %>\
    modemkit.text_panel(
        title=${title},
        lines=${lines},
        style='${style}')
    ${gui_hint() % win}

documentation: >-
  Shows a decoder's text in the flowgraph's window, with its latest status on a line beneath. The
  text is never taken for markup, and control codes in it are spelt out.


  Input: the events port of a receiver. Any other PDU of bytes counts as a frame.


  sent: the transmitter's messages, for a running error rate. It counts the wrong, missing and
  invented characters of the last 20 s, in any case. Clear starts it afresh.


  Style: With Status lists each reading too, for a mode that has no text. Stations sorts a
  Skimmer's text into lines.


  The panel enlarges its window at the start, so that no plot is hidden behind a scroll bar.

file_format: 1
