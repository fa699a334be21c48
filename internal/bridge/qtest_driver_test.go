package bridge

import (
	"fmt"
	"math/rand/v2"
	"net"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

const firmwareBench = `version: 1
patience: 2ms
parts:
  pc: {type: pc, script: "wait_for(0x379, 0x10, 0x10)"}
  lpt1: {type: ecp-port}
  the-chip: {type: cd1283}
  mcu: {type: mcu}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, the-chip.port]}
  local: {ends: [mcu.bus, the-chip.bus]}
`

func TestAHostThatFirmwareLeavesWaitingIsExplained(t *testing.T) {
	for _, requests := range []string{"clock\n", "wait_irq\n"} {
		br, _ := serveBatch(t, firmwareBench, requests)
		want, _ := stallOf(benchtest.Run(t, firmwareBench).Run)
		if got, ok := stallOf(br.Run); !ok || got.Part != want.Part || !strings.HasPrefix(got.Text, "pc waits for Select") {
			t.Errorf("%q: the stall is %q, and in a script %q", requests, got.Text, want.Text)
		}
	}
}

func TestRandomDriverRequestsReplay(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	forms := []string{
		"wait_irq %[2]d", "sleep %[2]d", "sleep 0", "wait_for %[1]d 1 0 %[2]d", "dma %[1]d out 65530 %[2]d", "dma %[1]d in 0 8", "dma 1 up 0 %[1]d",
		"dma_left %[1]d", "irq_notify", "ack_irq", "clock", "outb 0x2%[1]d %[1]d", "inb 0x2%[1]d", "writeb %[1]d 1",
	}
	for _, source := range []string{printerBench, firmwareBench} {
		var requests strings.Builder
		for range 400 {
			line, _, _ := strings.Cut(fmt.Sprintf(forms[random.IntN(len(forms))], random.IntN(9), random.IntN(3000)), "%!")
			requests.WriteString(line + "\n")
		}
		br, _ := serveBatch(t, source, requests.String())
		if recording := replay(t, br); source == firmwareBench && !strings.Contains(recording, "(the_chip_") {
			t.Errorf("no register is named in\n%.1000s", recording)
		}
	}
}

// Without TCP_NODELAY a query should take about as long as with it.
func BenchmarkPrologixQuery(b *testing.B) {
	for _, noDelay := range []bool{true, false} {
		b.Run(fmt.Sprint("nodelay=", noDelay), func(b *testing.B) {
			l, err := net.Listen("tcp", "127.0.0.1:0")
			if err != nil {
				b.Fatal(err)
			}
			br, err := New(benchtest.Parse(b, meterBench), Options{Prologix: l, Once: true})
			if err != nil {
				b.Fatal(err)
			}
			defer br.Run.Close()
			go br.Serve(b.Context())
			conn, err := net.DialTCP("tcp", nil, l.Addr().(*net.TCPAddr))
			if err != nil {
				b.Fatal(err)
			}
			_ = conn.SetNoDelay(noDelay)
			for b.Loop() {
				for _, line := range []string{"++addr 22\n", "*IDN?\n", "++read eoi\n"} {
					_, _ = conn.Write([]byte(line))
				}
				if _, err := conn.Read(make([]byte, 100)); err != nil {
					b.Fatal(err)
				}
			}
			_ = conn.Close()
			<-br.runEnded
		})
	}
}
