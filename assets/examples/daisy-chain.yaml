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

      chip = open_chip(chain = True, id = "MFG:Strobe;MDL:Disk;")
      while True:
          print("took", str(bytes(mem_read(0, receive(chip, 0, 64)))))
  pic1: {type: w91284pic}
  mcu1:
    type: mcu
    background: true
    script: |
      load("w91284pic.star", "open_chip", "receive", "request_service")

      chip = open_chip(chain = True, id = "MFG:Strobe;MDL:Scanner;")
      while True:
          print("took", str(bytes(mem_read(0, receive(chip, 0, 64)))))
          request_service(chip)  # It need not have the cable for this.
  pic2: {type: w91284pic}
  mcu2:
    type: mcu
    background: true
    script: |
      load("w91284pic.star", "open_chip", "receive")

      chip = open_chip(chain = True, id = "MFG:Strobe;MDL:Tape;")
      while True:
          print("took", str(bytes(mem_read(0, receive(chip, 0, 64)))))
  printer: {type: printer, id: "MFG:Strobe;MDL:P1;"}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable0: {ends: [lpt1.port, pic0.port]}
  cable1: {ends: [pic0.thru, pic1.port]}
  cable2: {ends: [pic1.thru, pic2.port]}
  cable3: {ends: [pic2.thru, printer.port]}
  local0: {ends: [pic0.bus, mcu0.bus]}
  local1: {ends: [pic1.bus, mcu1.bus]}
  local2: {ends: [pic2.bus, mcu2.bus]}
