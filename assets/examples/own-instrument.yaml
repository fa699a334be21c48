# A power supply that is nothing but a definition in pyvisa-sim's YAML. Drop a definition of your own on the page to add
# your instrument beside it.
version: 1
title: Your own instrument, from a pyvisa-sim file
files:
  supply.yaml:
    text: |
      spec: "1.0"
      devices:
        supply:
          eom:
            GPIB INSTR: {q: "\n", r: "\n"}
          error: ERROR
          dialogues:
            - {q: "*IDN?", r: "Strobe,Supply,0,1.0"}
          properties:
            volts:
              default: 0.0
              getter: {q: "VOLT?", r: "{:.2f}"}
              setter: {q: "VOLT {:f}"}
              specs: {min: 0, max: 30, type: float}
            output:
              default: "OFF"
              getter: {q: "OUTP?", r: "{}"}
              setter: {q: "OUTP {}"}
              specs: {valid: ["ON", "OFF"], type: str}
      resources:
        GPIB::8::INSTR: {device: supply}
parts:
  ctl:
    type: gpib-controller
    script: |
      def ask(question):
          write(8, question + "\n")
          return str(bytes(read(8))).strip()

      print(ask("*IDN?"))
      write(8, "VOLT 12.5\n")
      write(8, "OUTP ON\n")
      expect(ask("VOLT?"), "12.50")
      print("the output is", ask("OUTP?"))
  supply: {type: instrument, address: 8, definition: supply.yaml}
links:
  gpib: {ends: [ctl.port, supply.port]}
notes:
  - at: 50us
    link: gpib
    span: 60us
    text: "*IDN? is one of the definition's dialogues, so the supply answers with its fixed text."
  - at: 125us
    part: supply
    span: 60us
    text: VOLT 12.5 fits the setter of the property volts, and its face shows the new value.
  - at: 195us
    link: gpib
    span: 40us
    text: The getter's format, {:.2f}, turns that value into the answer 12.50.
