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
