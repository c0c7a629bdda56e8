id: modemkit_plain_events
label: Events to Text and PDUs
category: '[Modemkit]/Sinks'
flags: [python]

inputs:
- domain: message
  id: events

outputs:
- label: bytes
  dtype: byte
  optional: true
- domain: message
  id: pdus
  optional: true
- domain: message
  id: lines
  optional: true

templates:
  imports: from gnuradio import modemkit
  make: modemkit.plain_events()

documentation: >-
  Takes what was decoded out of a receiver's events, for stock blocks and other modules. Readings
  and status are left out.


  Input: the events port of a receiver.


  pdus: never empty, and with no metadata. Each is a frame, the next bytes of HRAM8, or a line of
  text in UTF-8. bytes: the same end to end, for a File Sink.


  lines: each line of text, or a frame's line, as a string that Message Debug's print port shows
  readably. GNU Radio never frees a string, so a run of weeks should use the other ports.


  A line also ends with its signal, after a pause of 5 s, or at the first space past 72 characters.

file_format: 1
