package strobe_test

import (
	"fmt"
	"log"

	"github.com/strobe/strobe"
)

const printerBench = `
version: 1
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "open_port", "compat_write")
      compat_write(open_port(), "Hello")
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
`

// The registers of LPT1 and of the first 8259, and their bits.
const (
	dataPort, statusPort, controlPort = 0x378, 0x379, 0x37A
	picCommand, picMask               = 0x20, 0x21

	notBusy     = 0x80
	idle        = 0x0C // nInit is high and nSelectIn is low.
	strobeLow   = 0x01
	ackIntEn    = 0x10
	nonspecific = 0x20 // The usual end of interrupt.
)

func Example() {
	b, err := strobe.Load(printerBench)
	if err != nil {
		log.Fatal(err)
	}
	r, err := strobe.Start(b)
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()

	result := r.Finish()
	page, _ := r.Received("printer")
	fmt.Printf("%s, with %d findings: %s\n", result.Status, len(r.Findings()), page)
	// Output: done, with 0 findings: Hello
}

func ExampleLoad_mistake() {
	_, err := strobe.Load("version: 1\nparts:\n  lp: {type: pritner}")
	fmt.Println(err)
	// Output: line 3, column 14: lp: unknown type "pritner"; did you mean "printer"?
}

func ExampleAttach() {
	b, err := strobe.Load(printerBench)
	if err != nil {
		log.Fatal(err)
	}
	pc, err := strobe.Attach(b, "pc")
	if err != nil {
		log.Fatal(err)
	}
	defer pc.Close()

	pc.Out(controlPort, idle)
	for _, letter := range []byte("Hi") {
		for pc.In(statusPort)&notBusy == 0 {
			pc.Advance(10 * strobe.Microsecond)
		}
		pc.Out(dataPort, letter)
		pc.Out(controlPort, idle|strobeLow)
		pc.Out(controlPort, idle)
	}

	result := pc.Finish()
	page, _ := pc.Received("printer")
	fmt.Printf("%s, with %d findings: %s\n", result.Status, len(pc.Findings()), page)
	// Output: done, with 0 findings: Hi
}

func ExamplePC_TakeInterrupt() {
	b, err := strobe.Load(printerBench)
	if err != nil {
		log.Fatal(err)
	}
	pc, err := strobe.Attach(b, "pc")
	if err != nil {
		log.Fatal(err)
	}
	defer pc.Close()

	// Have the printer's acknowledge raise IRQ 7, and send a byte.
	pc.Out(controlPort, idle)
	pc.Advance(strobe.Millisecond)
	pc.Out(picMask, 0x7F)
	pc.Out(dataPort, 'A')
	pc.Out(controlPort, idle|ackIntEn|strobeLow)
	pc.Out(controlPort, idle|ackIntEn)

	interrupt, ok := pc.TakeInterrupt(strobe.Millisecond)
	if ok {
		fmt.Printf("IRQ %d is INT %02Xh\n", interrupt.Line, interrupt.Vector)
		pc.Out(picCommand, nonspecific)
	}
	// Output: IRQ 7 is INT 0Fh
}
