id: modemkit_frequency_control
label: Frequency Control
category: '[Modemkit]/Radios'
flags: [python, need_qt_gui]

parameters:
- id: title
  label: Title
  dtype: string
  default: Frequency
  hide: part
- id: variable
  label: Variable
  dtype: real
  default: freq
- id: low
  label: Lowest (Hz)
  dtype: real
  default: '0'
- id: high
  label: Highest (Hz)
  dtype: real
  default: '6e9'
- id: step
  label: Step (Hz)
  dtype: real
  default: '1'
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  hide: part

inputs:
- domain: message
  id: freq
  optional: true

asserts:
- ${ low <= variable <= high }
- ${ step >= 1 }

templates:
  imports: from gnuradio import modemkit
  make: |-
    <% win = 'self.%s.qwidget()' % id %>\
    modemkit.frequency_control(
        title=${title},
        value=${variable},
        low=${low},
        high=${high},
        step=${step},
        on_change=self.set_${variable})
    ${gui_hint() % win}
  callbacks:
  - modemkit.live(self.${id}).set_value(${variable})

documentation: >-
  Sets a variable to the frequency that you type, step to, or double-click on a plot. It never goes
  beyond Lowest and Highest.


  Input freq: from a Qt frequency or waterfall sink. A click goes to the nearest Step. The sink's
  own centre may follow the variable, which crashes it with GNU Radio's Message Pair to Var.


  Variable: the id of a plain Variable block, which holds the frequency to start at.

file_format: 1
