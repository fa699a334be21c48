# A query is two messages. Under ATN the controller makes the meter a listener, and sends the question; then it makes
# the meter the talker, and takes the answer, whose last byte comes with EOI.
version: 1
title: Asking a multimeter
parts:
  ctl:
    type: gpib-controller
    script: |
      def ask(question):
          write(22, question + "\n")
          return str(bytes(read(22))).strip()

      ren(True)
      print(ask("*IDN?"))
      print(ask("MEAS:VOLT:DC?"))
  dmm: {type: multimeter, volts: 1.2345}
links:
  gpib: {ends: [ctl.port, dmm.port]}
actions:
  # The meter's knob, and a line typed at the controller's console.
  - {at: 600us, part: dmm, do: set-volts, value: "-4.75"}
  - {at: 650us, part: ctl, do: send, value: "22 READ?"}
notes:
  - at: 10us
    link: gpib
    span: 14us
    text: Under ATN, the controller unlistens everyone, makes itself the talker and makes 22 a listener.
  - at: 25.6us
    link: gpib
    span: 16us
    text: >-
      ATN is high, so these bytes are data: *IDN? and LF. EOI marks the last.
  - at: 35.7us
    link: gpib
    span: 14us
    text: >-
      The roles are swapped: listen 0, talk 22.
  - at: 94us
    part: dmm
    span: 64us
    text: The meter's answer ends with EOI too, which is how the controller knows to stop.
  - at: 250us
    part: dmm
    span: 260us
    text: A measurement takes 200 µs. The controller stays ready, and DAV stays high until there is a reading.
  - at: 662.7us
    part: ctl
    span: 40us
    text: The knob has been turned, and a line typed at the console asks again.
