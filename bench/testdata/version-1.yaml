# A bench in format version 1. Every later release must open it as it is.
version: 1
title: Hello, printer
until: 5s
patience: 1s
parts:
  pc: {type: pc, script: "outb(0x378, 0x41)\noutb(0x37A, 0x0D)\noutb(0x37A, 0x0C)\n"}
  lpt1: {type: ecp-port, base: 0x378, irq: 7, dma: 3, pos: [320, 80]} # The usual resources.
  printer: {type: printer, modes: [nibble, ecp]}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
actions:
  - {at: 2ms, part: printer, do: paper-out}
  - {at: 3ms, link: cable, do: break, wire: Busy}
