id: modemkit_event_sink
label: Event Sink
category: '[Modemkit]/Sinks'
flags: [python]

parameters:
- id: path
  label: File
  dtype: file_save
  default: ''
- id: style
  label: Style
  dtype: enum
  options: [text, json, log, stations]
  option_labels: [Decoded Text, JSON Lines, Log, Stations]
  default: text

inputs:
- domain: message
  id: events

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.event_sink(
        path=${path},
        style='${style}')

documentation: >-
  Prints a decoder's events or, given a File, appends them to it. Control codes in received text
  are spelt out.


  Input: the events port of a receiver. Any other PDU of bytes counts as a frame.


  Style: Decoded Text is what was received and nothing else. JSON Lines has every event in full.
  Log has text and status, with the time on each line. Stations sorts a Skimmer's text into lines.

file_format: 1
