title: gr-modemkit
version: 0.1.0
brief: Sensitive receivers and transmitters for amateur and broadcast radio modes
tags: [amateur radio, FreeDV, PSK31, RTTY, Morse, packet radio, APRS, RDS, HRAM8, skimmer]
author: [gr-modemkit maintainers]
copyright_owner: [gr-modemkit maintainers]
license: GPL-3.0-or-later
gr_supported_version: ["3.10"]
description: |-
  Blocks for FreeDV 700C, PSK31, RTTY, Morse, AX.25 packet radio, RDS, HRAM8 and the analog modes, with
  example flowgraphs for HackRF, rad1o, RTL-SDR and SDRplay. A command, a skimmer and a desktop
  analyzer run on the same blocks.
