id: modemkit_rds_decoder
label: RDS Decoder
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
- label: soft
  dtype: float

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
    modemkit.rds_decoder(
        rbds=${rbds},
        hex=${hex})

documentation: >-
  Finds, corrects and interprets RDS groups.


  Input: log-likelihood ratios of channel symbols, with the differential code still on them. Scale
  hard decisions to about ±5.


  events: one for each group, with redsea's field names. Its text is what changed, or the group's
  four words. A status comes once a second.


  Region: North America has its own programme types, and call signs.


  groups: each whole group, as gr-rds's RDS Parser takes it for its panel.

file_format: 1
