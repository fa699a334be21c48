package ecpport_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

const library = `
load("ieee1284.star", "BYTE", "ECP", "ECP_RLE", "EPP", "LINK", "NIBBLE", "byte_read", "choose_lines", "compat_write", "compat_write_dma",
     "compat_write_fifo", "device_id", "ecp_channel", "ecp_forward", "ecp_read", "ecp_read_dma", "ecp_read_fifo", "ecp_read_irq",
     "ecp_write", "ecp_write_dma", "ecp_write_irq", "ecp_write_recovering", "epp_read", "epp_read_address", "epp_write",
     "epp_write_address", "negotiate", "nibble_read", "open_port", "reset", "terminate", "wait_online", "wait_reverse_data")
port = open_port()
wait_online(port)
`

// text has runs, an odd length, and more bytes than any of the FIFOs.
var text = strings.Repeat("Strobe, ", 9) + strings.Repeat("=", 140) + "0123456"

// eachPort runs a script, with the library loaded and TEXT defined, on ports of each width, with and without their hardware.
func eachPort(t *testing.T, peer, script string, check func(*benchtest.Outcome)) {
	t.Helper()
	for _, c := range [][3]string{
		{"pc", "pword: 1", ""}, {"pc", "pword: 2, dma: 5, interrupts: level", "dma = 5"}, {"pc", "pword: 4, transceiver: true", ""},
		{"mcu", "pword: 1", ""}, {"mcu", "pword: 4", ""}, {"pc", "card: ps2", ""}, {"mcu", "pword: 1", "hardware = False"},
	} {
		t.Run(c[0]+" "+c[1], func(t *testing.T) {
			prelude := strings.Replace(library, "open_port()", "open_port("+c[2]+")", 1) + fmt.Sprintf("TEXT = %q\n", text)
			o := benchtest.Pass(t, withPeer(c[0], c[1], peer, ""), "host", prelude+script)
			if check != nil {
				check(o)
			}
		})
	}
}

func printed(t *testing.T, want string) func(*benchtest.Outcome) {
	return func(o *benchtest.Outcome) {
		if got := string(o.Printed("peer")); got != want {
			t.Errorf("the printer took %q, want %q", got, want)
		}
	}
}

func TestLibrarySendsInEveryWay(t *testing.T) {
	eachPort(t, "type: printer, speed: 100000, buffer: 8", `
mem_write(0xFF80, TEXT)  # Across a DMA page.
compat_write_fifo(port, TEXT)
compat_write_dma(port, 0xFF80, len(TEXT))
for request in ECP, ECP_RLE:
    expect(negotiate(port, request), True)
    expect(ecp_write(port, TEXT), len(TEXT))
    ecp_channel(port, 0)
    expect(ecp_write_irq(port, TEXT), len(TEXT))
    expect(ecp_write_dma(port, 0xFF80, len(TEXT)), len(TEXT))
    terminate(port)`, printed(t, strings.Repeat(text, 8)))
}

func TestLibraryReceivesInEveryWay(t *testing.T) {
	for _, request := range []string{"ECP", "ECP_RLE"} {
		// The reply ends with Appendix A's padding, without which a wide port could not give its last bytes.
		eachPort(t, fmt.Sprintf("type: printer, reply: %q", strings.Repeat(text, 5)+"...."), `
expect(negotiate(port, `+request+`), True)
expect(wait_reverse_data(port, MS), True)
expect(ecp_read(port, len(TEXT)), TEXT, "by software")
expect(ecp_read_fifo(port, len(TEXT)), TEXT, "polled")
expect(ecp_read_irq(port, len(TEXT)), TEXT, "by interrupt")
expect(ecp_read_dma(port, 0xFF80, len(TEXT)), len(TEXT))
expect(mem_read(0xFF80, len(TEXT) + 1), TEXT + "\0", "by DMA")
ecp_write(port, "turned")
expect(ecp_read_fifo(port, len(TEXT)), TEXT, "what was read ahead is not lost")
expect(len(ecp_read_irq(port, 100, MS)) <= 4, True, "a timeout")
expect(ecp_read_dma(port, 0, 100, MS), 0)
terminate(port)`, printed(t, "turned"))
	}
}

func TestLibraryReadsTheDeviceIDInEveryMode(t *testing.T) {
	eachPort(t, `type: printer, id: "MFG:Aaaa;CMD:T;MDL:B;"`, `
for mode in NIBBLE, BYTE, ECP, ECP_RLE:
    expect(device_id(port, mode), "MFG:Aaaa;CMD:T;MDL:B;", mode)`, nil)
	o := benchtest.Run(t, withPeer("pc", "", `type: printer, id: ""`, ""), "host", library+"expect(device_id(port), None)")
	if rules := fmt.Sprint(o.Rules()); rules != "[device-id-refused]" {
		t.Errorf("a printer with no ID draws %s", rules)
	}
}

func TestLibrarySleepsInReverseIdle(t *testing.T) {
	for request, read := range map[string]string{"NIBBLE": "nibble_read", "BYTE": "byte_read", "ECP": "ecp_read"} {
		eachPort(t, `type: printer, reply: "Ready", reply_after: 2ms`, fmt.Sprintf(`
expect(negotiate(port, %s), True)
expect(wait_reverse_data(port, 100 * US), False)
terminate(port)
expect(negotiate(port, %[1]s), True)
expect(wait_reverse_data(port, 100 * US), False)
expect(wait_reverse_data(port), True)
expect(now() // (100 * US), 20)
expect(%s(port, 2) + %[2]s(port, 9), "Ready")
terminate(port)`, request, read), nil)
	}
}

const eppRoundTrip = `
expect(negotiate(port, EPP), True)
for address in 7, 200:
    expect([epp_write_address(port, address), epp_write(port, [0, address ^ 0xFF])], [True, 2])
for address in 7, 200:
    epp_write_address(port, address)
    expect([epp_read(port, 2), epp_read_address(port)], [[address ^ 0xFF] * 2, address])
terminate(port)
expect(device_id(port) != None, True, "it is back in compatibility mode")`

func TestLibraryRunsEPPWithAndWithoutHardware(t *testing.T) {
	eachPort(t, "type: epp-device", eppRoundTrip, nil)
	for _, settings := range []string{`epp: "1.7"`, "epp: none", "card: ps2"} {
		benchtest.Pass(t, withPeer("pc", settings, "type: epp-device", ""), "host", library+eppRoundTrip)
	}
}

func TestLibraryOnPlainCards(t *testing.T) {
	peer := fmt.Sprintf("type: printer, modes: [nibble, byte, ecp, rle, link], reply: %q", text)
	printed(t, "abc")(benchtest.Pass(t, withPeer("pc", "card: ps2", peer, ""), "host", library+fmt.Sprintf(`
expect(negotiate(port, BYTE), True)
got = byte_read(port, 10)
terminate(port)
expect(negotiate(port, ECP_RLE), True)
ecp_channel(port, 0)
ecp_write(port, "ab")
expect(got + ecp_read(port, 1000, MS), %q)
terminate(port)
expect(negotiate(port, LINK, 0x55), False, "no extension is defined")
compat_write(port, "c")`, text)))
	printed(t, "x")(benchtest.Pass(t, withPeer("pc", "card: spp", peer, ""), "host", library+fmt.Sprintf(`
expect(negotiate(port, NIBBLE), True)
expect(nibble_read(port), %q)
reset(port)
compat_write(port, "x")`, text)))
}

func TestLibraryMovesThePortToOtherLines(t *testing.T) {
	printed(t, "moved!")(benchtest.Pass(t, withPeer("pc", "pword: 2", "type: printer", ""), "host", library+`
expect([choose_lines(port, 3, 6), choose_lines(port, 11, 6)], [False, True])
mem_write(0, "moved!")
compat_write_dma(port, 0, 6)`))
	benchtest.Pass(t, withPeer("pc", "jumpers: true", "type: printer", ""), "host", library+"expect(choose_lines(port, 11, 1), False)")
}

func TestLibraryDMAStopsAtATimeout(t *testing.T) {
	source := withPeer("pc", "", "type: printer, withholds: event-36, speed: 5, buffer: 10", "")
	printed(t, text[:10])(benchtest.Pass(t, source, "host", library+fmt.Sprintf(`
load("ieee1284.star", "RECOVERY_TIME", "ecp_recover")
mem_write(0, %q)
negotiate(port, ECP)
expect([ecp_write_dma(port, 0, 100, RECOVERY_TIME), ecp_recover(port)], [26, 16])
terminate(port)`, text)))
}
