# Three devices and a printer share one port (IEEE 1284.3). Each chip is transparent until a command packet selects it:
# AA 55 00 FF 87 78 on the data lines with no strobe, and then a command whose strobe the printer never sees.
version: 1
title: A daisy chain of three devices and a printer
parts:
  pc:
    type: pc
    script: |
      load("daisy.star", "deselect", "select", "start_chain", "wait_service")
      load("ieee1284.star", "compat_write", "open_port", "wait_online")

      port = open_port()
      wait_online(port)  # This is the printer's status, seen through all three.
      devices, printer = start_chain(port)  # Deselect, assign the addresses, read each Device ID.
      print(devices, printer)
      expect(len(devices), 3)
      for address in range(3):
          expect(select(port, address), True)
          compat_write(port, "hello, %d" % address)
      expect(wait_service(port), [1], "who interrupts")
      deselect(port)
      compat_write(port, "Hello, printer\n")
  lpt1: {type: ecp-port}
  pic0: {type: w91284pic}
  mcu0:
    type: mcu
    background: true
    script: |
      load("w91284pic.star", "open_chip", "receive")

      chip = open_chip(chain = True, id = "MFG:Strobe;MDL:Disk;CMD:RAW;")
      while True:
          print("took", str(bytes(mem_read(0, receive(chip, 0, 64)))))
  pic1: {type: w91284pic}
  mcu1:
    type: mcu
    background: true
    script: |
      load("w91284pic.star", "open_chip", "receive", "request_service")

      chip = open_chip(chain = True, id = "MFG:Strobe;MDL:Scanner;CMD:RAW;")
      while True:
          print("took", str(bytes(mem_read(0, receive(chip, 0, 64)))))
          request_service(chip)  # It need not have the cable for this.
  pic2: {type: w91284pic}
  mcu2:
    type: mcu
    background: true
    script: |
      load("w91284pic.star", "open_chip", "receive")

      chip = open_chip(chain = True, id = "MFG:Strobe;MDL:Tape;CMD:RAW;")
      while True:
          print("took", str(bytes(mem_read(0, receive(chip, 0, 64)))))
  printer: {type: printer, id: "MFG:Strobe;MDL:P1;CMD:RAW;"}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable0: {ends: [lpt1.port, pic0.port]}
  cable1: {ends: [pic0.thru, pic1.port]}
  cable2: {ends: [pic1.thru, pic2.port]}
  cable3: {ends: [pic2.thru, printer.port]}
  local0: {ends: [pic0.bus, mcu0.bus]}
  local1: {ends: [pic1.bus, mcu1.bus]}
  local2: {ends: [pic2.bus, mcu2.bus]}
notes:
  - at: 40.9us
    link: cable0
    span: 60us
    text: AA 55 00 FF 87 78 on the data lines, with no strobe, calls the chain. The chips answer on the status lines.
  - at: 100.9us
    link: cable0
    span: 50us
    text: Each strobe gives an address to the first chip that has none, which then lets the next one hear.
  - at: 144.9us
    part: pic0
    span: 40us
    text: Device 0 is selected. It takes the cable for itself, and the host reads its Device ID as from any peripheral.
  - at: 1.6483ms
    part: printer
    span: 60us
    text: With all three deselected, the chips are transparent. This request for a Device ID reaches the printer.
  - at: 2.1766ms
    part: pic1
    span: 80us
    text: Device 1 is selected and takes its text. pic0 only passes the strobes on, and those behind never see them.
  - at: 2.6264ms
    link: cable0
    span: 150us
    text: >-
      Device 1 has interrupted, though it is deselected. The host asks each address by a packet, to find out which one
      it was.
  - at: 2.848ms
    part: printer
    span: 120us
    text: With nobody selected, a plain print goes through all three chips to the printer.
