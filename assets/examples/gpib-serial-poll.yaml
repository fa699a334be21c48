# SRQ is one wire for all, so it says only that somebody wants service. The controller asks each device in turn for
# its status byte. The one with bit 6 (RQS) set is the one, and being polled makes it let go of SRQ.
version: 1
title: A service request, and the serial poll that finds it
parts:
  ctl:
    type: gpib-controller
    script: |
      RQS = 0x40
      write(23, "*SRE 16;READ?\n")  # Request service when a reply is waiting.
      wait_srq()

      for addr in [22, 23]:
          status = spoll(addr)
          print("device %d has the status 0x%X" % (addr, status))
          if status & RQS:
              print("it has measured", str(bytes(read(addr))).strip())
      expect(wait_srq(0), False, "SRQ is released")
  quiet: {type: multimeter, address: 22}
  busy: {type: multimeter, address: 23, volts: 3.3, aperture: 50us}
links:
  gpib: {ends: [ctl.port, quiet.port, busy.port]}
notes:
  - at: 44us
    link: gpib
    span: 40us
    text: >-
      *SRE 16 tells meter 23 to ask for service when it has a reply. The controller then sleeps.
  - at: 94.2us
    part: busy
    span: 30us
    text: The reading is ready, and the meter pulls SRQ low. The wire does not say who has done so.
  - at: 109us
    link: gpib
    span: 24us
    text: >-
      After SPE, a talker sends its status byte in place of data. Device 22 gives 00: it has not asked.
  - at: 130us
    link: gpib
    span: 24us
    text: Device 23 gives 50, with bit 6 set. Being polled has made it let go of SRQ.
  - at: 148.5us
    link: gpib
    span: 50us
    text: SPD has ended the poll, and the reading is fetched in the usual way.
