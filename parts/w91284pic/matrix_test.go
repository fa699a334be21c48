package w91284pic_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

const library = `load("ieee1284.star", "compat_write_fifo", "ecp_read_fifo", "ecp_write", "epp_read", "epp_write", "negotiate",
    "open_port", "read_waiting", "terminate", "wait_online")
port = open_port()
wait_online(port)
`

// A route is a mode and a direction, as each host runs it. A forward one sends DATA. A reverse one has step()
// return some bytes, between enter and leave.
var routes = []struct {
	name       string
	reverse    bool
	pins, port [3]string // enter, step, leave
}{
	{
		"compatibility", false,
		[3]string{"", "for b in DATA:\n  wait_pin('Busy', 0)\n  strobe(b)", ""},
		[3]string{"", "compat_write_fifo(port, DATA)", ""},
	},
	{
		"ecp-forward", false,
		[3]string{"negotiate(ECP)", "ecp_send(*DATA)", "terminate()"},
		[3]string{"negotiate(port, 0x10)", "ecp_write(port, DATA)", "terminate(port)"},
	},
	{
		"epp-forward", false,
		[3]string{"negotiate(EPP)", "[data(b) for b in DATA]", "leave_epp()"},
		[3]string{"negotiate(port, 0x40)", "epp_write(port, DATA)", "terminate(port)"},
	},
	{
		"nibble", true,
		[3]string{"negotiate(0)", "wait_pin('nFault', 0) and read_nibbles()", "terminate()"},
		[3]string{"negotiate(port, 0)", "read_waiting(port, 1)", "terminate(port)"},
	},
	{
		"byte", true,
		[3]string{"negotiate(1)", "wait_pin('nFault', 0) and read_byte()", "terminate()"},
		[3]string{"negotiate(port, 1)", "read_waiting(port, 1)", "terminate(port)"},
	},
	{
		"ecp-reverse", true,
		[3]string{"negotiate(ECP)\nreverse()", "read_ecp()", "forward()\nterminate()"},
		[3]string{"negotiate(port, 0x10)", "ecp_read_fifo(port, 1)", "terminate(port)"},
	},
	{
		"epp-reverse", true,
		[3]string{"negotiate(EPP)", "wait_pin('nFault', 0) and [data()]", "leave_epp()"},
		[3]string{"negotiate(port, 0x40)", "wait_for(0x379, 8, 0) and epp_read(port, 1)", "terminate(port)"},
	},
}

// firmwares is the ways to take N bytes, and to give DATA.
var firmwares = []struct{ name, take, give string }{
	{"pio", "expect(take('pio', N, PAUSE), DATA)", "give('pio', DATA)"},
	{"irq", "expect(take('irq', N, PAUSE), DATA)", "give('irq', DATA)"},
	{"dma", "expect(take('dma', N, PAUSE), DATA)", "give('dma', DATA)"},
	{
		"library-irq", "chip, got = open_chip(), []\nwhile len(got) < N:\n  got += read(chip, 1)\n  delay(PAUSE)\nexpect(got, DATA)",
		"write(open_chip(), DATA)",
	},
	{
		"library-dma", "chip, n = open_chip(), 0\nwhile n < N:\n  n += receive(chip, n, min(N - n, 19))\n  delay(PAUSE)\nexpect(mem_read(0, N), DATA)",
		"mem_write(0, DATA)\nsend(open_chip(), 0, N)",
	},
}

func TestMatrixMovesRandomDataWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(1284, 3))
	for _, route := range routes {
		for _, firmware := range firmwares {
			for _, size := range []struct{ n, pause int }{{1, 0}, {64, 0}, {77, 0}, {61, 20_000}} {
				data := make([]byte, size.n)
				for i := range data {
					data[i] = byte(random.Uint32())
				}
				if route.name == "epp-forward" { // A reader that is slower still makes the host time out (4.3.3).
					size.pause = min(size.pause, 5000)
					if firmware.name == "dma" { // It pauses once for each block.
						size.pause = min(size.pause, 400)
					}
				}
				given := fmt.Sprintf("DATA, N, PAUSE = %s, %d, %d\n", fixture.List(data), size.n, size.pause)
				host := func(s [3]string) string {
					if route.reverse {
						s[1] = "got = []\nwhile len(got) < N:\n  delay(PAUSE)\n  got += " + s[1] + "\nexpect(got, DATA)"
					}
					return given + strings.Join(s[:], "\n")
				}
				client := firmware.take
				if route.reverse {
					client = firmware.give
				}
				client = onRegisters(t, "load('w91284pic.star', 'open_chip', 'read', 'receive', 'send', 'write')\n"+given+client)
				name := fmt.Sprint(route.name, "/", firmware.name, "/", size.n)
				t.Run(name+"/pins", func(t *testing.T) {
					benchtest.Pass(t, chainOf(pinsHost, 1, "", ""), "host", onPins(t, host(route.pins)), "mcu0", client)
				})
				t.Run(name+"/port", func(t *testing.T) {
					benchtest.Pass(t, chainOf(portHost, 1, "", ""), "host", library+host(route.port), "mcu0", client)
				})
			}
		}
	}
}
