id: modemkit_nfm_receiver
label: Narrow FM Receiver
category: '[Modemkit]/Analog'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: offset
  label: Offset (Hz)
  dtype: real
  default: '0'
- id: bandwidth
  label: Bandwidth (Hz)
  dtype: real
  default: '14000'
- id: squelch
  label: Squelch (dBFS)
  dtype: raw
  default: None
- id: sound_rate
  label: Sound Rate (Hz)
  dtype: real
  default: '48000'
- id: ctcss
  label: CTCSS (Hz)
  dtype: real
  hide: part
  default: '0'
- id: dcs
  label: DCS Code
  dtype: string
  hide: part
  default: ''

inputs:
- label: in
  dtype: complex

outputs:
- label: sound
  dtype: float
  optional: true
- domain: message
  id: events
  optional: true

asserts:
- ${ 1000 <= samp_rate <= 100e6 }
- ${ 1000 <= sound_rate <= 100e6 }
- ${ abs(offset) <= samp_rate / 2 }
- ${ 5000 <= bandwidth <= 20000 }
- ${ ctcss == 0 or 67 <= ctcss <= 254.1 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    modemkit.nfm_receiver(
        samp_rate=${samp_rate},
        offset=${offset},
        bandwidth=${bandwidth},
        squelch=${squelch},
        sound_rate=${sound_rate},
        ctcss=${ctcss},
        dcs=${dcs})
  callbacks:
  - modemkit.live(self.${id}).set_offset(${offset})
  - modemkit.live(self.${id}).set_bandwidth(${bandwidth})
  - modemkit.live(self.${id}).set_squelch(${squelch})
  - modemkit.live(self.${id}).set_ctcss(${ctcss})
  - modemkit.live(self.${id}).set_dcs(${dcs})

documentation: >-
  Receives narrow FM, with de-emphasis.


  Input: I/Q at any rate and level.


  sound: at the Sound Rate, with peaks near 0.5. events: the channel's level and whether the
  squelch is open, once a second.


  Offset: the signal's distance from the centre of the I/Q stream.


  Squelch: the level below which the sound is muted. With None it opens by itself on a carrier.


  CTCSS, DCS Code: if one is given, the squelch opens only for it. Either is like 88.5, 023 or,
  inverted, 023I. The events tell of any that is heard.

file_format: 1
