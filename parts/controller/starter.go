package controller

import (
	"fmt"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

const unwiredStarter = `# Put an instrument on this controller's bus, and a script for it appears here.
print("No instrument is on my bus yet.")
`

const opening = `def ask(addr, question):
    write(addr, question + "\n")
    answer = read(addr, 50 * MS)
    print(addr, question, "->", str(bytes(answer)).strip() if answer else "no answer")

delay(1 * MS)  # The instruments are powering up.
ifc()
ren(True)
`

// demonstrations is what to say to each type of instrument, after asking what it is.
var demonstrations = map[string]string{
	"multimeter": `ask(%[1]s, "MEAS:VOLT:DC?")` + "\n",
	"plotter": `write(%[1]s, "IN;SC0,100,0,75;SP1;PU5,5;EA95,70;SP2;PU50,45;CI18;")
write(%[1]s, "SP3;PU22,11;SI1.2,1.6;LBHello!\x03SP0;")
`,
}

// scan finds the chips, whose addresses are their firmware's business.
const scan = `
for addr in range(31):
    if addr not in [%s] and listens(addr):
        ask(addr, "*IDN?")
`

func starter(w part.Wiring) part.Starter {
	if len(w.Others) == 0 {
		return part.Starter{Script: unwiredStarter}
	}
	script, known, chips := opening, instrument.AddressOf(w.Settings).String(), false
	for _, n := range w.Others {
		chips = chips || n.Type.Group == part.Chips
		exercise, ok := demonstrations[n.Type.Name]
		if !ok {
			continue
		}
		a := instrument.AddressOf(n.Settings)
		address := a.String()
		if a.Secondary != gpib.NoSecondary {
			address = fmt.Sprintf("(%d, %d)", a.Primary, a.Secondary)
		}
		known += ", " + address
		script += fmt.Sprintf("\n# %[2]s\nask(%[1]s, \"*IDN?\")\n"+exercise, address, n.Name)
	}
	switch {
	case chips:
		script += fmt.Sprintf(scan, known)
	case script == opening && w.Others[0].Type.Group == part.Probes:
		script += `write(1, "Hello from the controller\n")` + "\n"
	}
	return part.Starter{Script: script}
}
