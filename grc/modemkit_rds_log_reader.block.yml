id: modemkit_rds_log_reader
label: RDS Log Reader
category: '[Modemkit]/Stages'
flags: [python]

parameters:
- id: rbds
  label: Region
  dtype: bool
  options: ['True', 'False']
  option_labels: [North America, Elsewhere]
  default: 'False'
- id: hex
  label: Text
  dtype: bool
  options: ['True', 'False']
  option_labels: [Hex Words, What Changed]
  default: 'False'

inputs:
- label: in
  dtype: byte

outputs:
- domain: message
  id: events
  optional: true
- domain: message
  id: groups
  optional: true

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.rds_log_reader(
        rbds=${rbds},
        hex=${hex})

documentation: >-
  Interprets a hex log of RDS groups.


  Input: the bytes of a log from RDS Spy, redsea or modemkit, as from a File Source.


  events: one for each group, with redsea's field names. Its text is what changed, or the group's
  four words.


  Region: North America has its own programme types, and call signs.


  groups: each whole group, as gr-rds's RDS Parser takes it for its panel.

file_format: 1
