package controller

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

const unwiredStarter = `# Put an instrument on this controller's bus, and a script for it appears here.
print("No instrument is on my bus yet.")
`

const starterOpening = `def ask(addr, question):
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

// scanLoop finds the chips, whose addresses only their firmware knows, and does something with each.
const scanLoop = `for addr in range(31):
    if addr not in [%s] and listens(addr):
        %s
`

func starter(w part.Wiring) part.Starter {
	if len(w.Others) == 0 {
		return part.Starter{Script: unwiredStarter}
	}
	var steps []string
	known, chips := instrument.AddressOf(w.Settings).String(), false
	for _, n := range w.Others {
		chips = chips || n.Type.Group == part.Chips
		if exercise, ok := demonstrations[n.Type.Name]; ok {
			address := instrument.ScriptAddress(instrument.AddressOf(n.Settings))
			known += ", " + address
			steps = append(steps, fmt.Sprintf("# %[2]s\nask(%[1]s, \"*IDN?\")\n"+exercise, address, n.Name))
		}
	}
	switch {
	case chips:
		steps = append(steps, fmt.Sprintf(scanLoop, known, `ask(addr, "*IDN?")`))
	case steps == nil && w.Others[0].Type.Group == part.Probes:
		steps = append(steps, `write(1, "Hello from the controller\n")`+"\n")
	}

	sending := fmt.Sprintf(scanLoop, known, "write(addr, payload())")
	if address, data, ok := instrument.Recipient(w.Others); ok {
		sending = fmt.Sprintf("write(%s, %s)\n", address, data)
	} else if !chips {
		sending = "write(1, payload())\n"
	}
	script := starterOpening + "\nif payload() != None:  # A file has been dropped on the bench.\n" + indent(sending)
	if steps != nil {
		script += "else:\n" + indent(strings.Join(steps, "\n"))
	}
	return part.Starter{Script: script}
}

// indent makes lines of script a block.
func indent(script string) (block string) {
	for line := range strings.Lines(script) {
		if line != "\n" {
			block += "    "
		}
		block += line
	}
	return block
}
