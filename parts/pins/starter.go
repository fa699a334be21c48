package pins

import "github.com/strobe/strobe/parts/part"

const unwiredStarter = `# Run a cable from this connector, and a script for it appears here.
print("Nothing is wired to me yet.")
`

const hostStarter = `# A host in compatibility mode, edge by edge. Shorten a delay to see the rule that it breaks.
for wire, level in [("nStrobe", 1), ("nAutoFd", 1), ("nInit", 1), ("nSelectIn", 0), ("D", 0)]:
    drive(wire, level)
delay(1 * MS)  # The peripheral is powering up.

for byte in "Hello from the pins\n".elem_ords():
    if not wait_pin("Busy", 0, 100 * MS):
        print("The peripheral stays busy.")
        break
    drive("D", byte)
    delay(750)  # T_setup
    drive("nStrobe", 0)
    delay(750)  # T_strobe
    drive("nStrobe", 1)
    wait_pin("nAck", 0, 1 * MS)
    wait_pin("nAck", 1, 1 * MS)
    delay(750)  # T_hold
`

const peripheralStarter = `# A printer in compatibility mode, edge by edge. It logs each line that it is sent.
for wire, level in [("Busy", 0), ("nAck", 1), ("PError", 0), ("Select", 1), ("nFault", 1)]:
    drive(wire, level)

line = ""
while True:
    wait_pin("nStrobe", 0)
    byte = sense("D")
    drive("Busy", 1)  # Within T_busy, 500 ns.
    wait_pin("nStrobe", 1)
    drive("nAck", 0)
    delay(500)  # T_ack
    drive("nAck", 1)
    drive("Busy", 0)
    if byte == 10:
        print(line)
        line = ""
    elif byte >= 32:
        line += chr(byte)
`

const gpibStarter = `# An acceptor that takes every byte, edge by edge, and logs each line of data. Asserted is 0.
line = ""
while True:
    drive("NDAC", 0)
    delay(100)
    drive("NRFD", None)  # Ready for data.
    wait_pin("DAV", 0)
    drive("NRFD", 0)
    byte = sense("DIO") ^ 0xFF
    if sense("ATN") == 1:
        if byte >= 32:
            line += chr(byte)
        if byte == 10 or sense("EOI") == 0:
            print(line)
            line = ""
    delay(500)  # Lengthen this, and the whole bus slows down.
    drive("NDAC", None)  # Data accepted.
    wait_pin("DAV", 1)
`

func starter(w part.Wiring) part.Starter {
	switch {
	case len(w.Others) > 0:
		return part.Starter{Script: gpibStarter, Background: true}
	case w.Peer == nil:
		return part.Starter{Script: unwiredStarter}
	case isHost(w.Settings):
		return part.Starter{Script: hostStarter}
	}
	return part.Starter{Script: peripheralStarter, Background: true}
}
