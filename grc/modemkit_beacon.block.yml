id: modemkit_beacon
label: Text Beacon
category: '[Modemkit]/Sources'
flags: [python]

parameters:
- id: messages
  label: Messages
  dtype: raw
  hide: part
  default: '["CQ de N0CALL\n"]'
- id: period
  label: Period (s)
  dtype: real
  default: '10'

outputs:
- domain: message
  id: pdus

asserts:
- ${ 0.01 <= period <= 86400 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.beacon(
        messages=${messages},
        period=${period})
  callbacks:
  - modemkit.live(self.${id}).set_messages(${messages})
  - modemkit.live(self.${id}).set_period(${period})

documentation: >-
  Sends a message as soon as the flowgraph starts, and then the next in turn after each Period. A
  Message Strobe would wait for a period first.


  pdus: the text in UTF-8, for a transmitter.


  Messages: a text, or a list of them. Period: make it longer than a message takes to send.

file_format: 1
