package strobe_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe"
)

func attach(t testing.TB, source string) *strobe.PC {
	t.Helper()
	pc, err := strobe.Attach(load(t, source), "pc")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = pc.Close() })
	return pc
}

// withScript is printerBench with another script.
func withScript(lines []string) string {
	head, rest, _ := strings.Cut(printerBench, "      load(")
	_, tail, _ := strings.Cut(rest, "\"Hello\")\n")
	return head + "      " + strings.Join(lines, "\n      ") + "\n" + tail
}

func TestAnEmulatorAndAScriptOfTheSameCallsHaveOneHash(t *testing.T) {
	ports := []uint16{dataPort, statusPort, controlPort, controlPort, 0x778, 0x77A, picMask, picCommand, 0x300}
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		pc := attach(t, printerBench)
		var script []string
		note := func(format string, args ...any) { script = append(script, fmt.Sprintf(format, args...)) }
		for range 300 {
			port := ports[random.IntN(len(ports))]
			value := random.Uint32()
			switch random.IntN(10) {
			case 0:
				note("expect(inb(%d), %d)", port, pc.In(port))
			case 1:
				note("expect(inw(%d), %d)", port, pc.In16(port))
			case 2:
				note("expect(inl(%d), %d)", port, pc.In32(port))
			case 3:
				pc.Out16(port, uint16(value))
				note("outw(%d, %d)", port, uint16(value))
			case 4:
				pc.Out32(port, value)
				note("outl(%d, %d)", port, value)
			case 5:
				pc.Advance(strobe.Time(value%50_000) * strobe.Nanosecond)
				note("delay(%d)", value%50_000)
			case 6:
				_, taken := pc.TakeInterrupt(strobe.Microsecond)
				note("expect(int(wait_irq(US) != None), %d)", map[bool]int{true: 1}[taken])
			default:
				pc.Out(port, byte(value))
				note("outb(%d, %d)", port, byte(value))
			}
		}
		got := pc.Finish()
		want := start(t, load(t, withScript(script))).Finish()
		if got != want || got.Status != strobe.Done {
			t.Errorf("seed %d: the emulator ends %+v, and the script %+v", seed, got, want)
		}
	}
}

// The 8237 feeds the port's FIFO in mode 010, and the terminal count interrupts.
func TestDMAPrintsFromTheEmulatorsMemory(t *testing.T) {
	const (
		text, address         = "by DMA, from page 2", 0x21000
		ecr                   = 0x77A
		fifoMode, dmaEn       = 0x50, 0x08
		service               = 0x04
		channel, singleRead   = 3, 0x48
		movedVectors, irq7Bit = 0x50, 0x80

		// The 8259's initialisation words, but for its vectors.
		icw1, slaveOnIRQ2, mode8086 = 0x11, 0x04, 0x01
		// The ports of the 8237, and of its channel 3.
		dmaMask, dmaMode, dmaClearFlipFlop = 0x0A, 0x0B, 0x0C
		dmaAddress, dmaCount, dmaPage      = 0x06, 0x07, 0x82
	)
	for _, shared := range []bool{false, true} {
		pc := attach(t, printerBench)
		var err error
		if shared {
			ram := make([]byte, 640<<10)
			err = pc.ShareMemory(ram)
			copy(ram[address:], text)
		} else {
			err = pc.WriteMemory(address, []byte(text))
		}
		if err != nil {
			t.Fatal(err)
		}
		pc.Out(controlPort, idle)
		pc.Advance(strobe.Millisecond)
		for _, write := range [][2]int{
			{picCommand, icw1}, {picMask, movedVectors}, {picMask, slaveOnIRQ2}, {picMask, mode8086}, {picMask, 0xFF &^ irq7Bit},
			{dmaMode, singleRead | channel}, {dmaClearFlipFlop, 0}, {dmaPage, address >> 16},
			{dmaAddress, address & 0xFF}, {dmaAddress, address >> 8 & 0xFF}, {dmaCount, len(text) - 1}, {dmaCount, 0}, {dmaMask, channel},
			{ecr, fifoMode | dmaEn | service}, {ecr, fifoMode | dmaEn},
		} {
			pc.Out(uint16(write[0]), byte(write[1]))
		}
		for !pc.Interrupting() && pc.Now() < 10*strobe.Millisecond {
			pc.Advance(100 * strobe.Nanosecond)
		}
		interrupt, _ := pc.TakeInterrupt(0)
		if interrupt != (strobe.Interrupt{Line: 7, Vector: movedVectors + 7}) || pc.Interrupting() || pc.Err() != nil {
			t.Errorf("took %+v, with the error %v", interrupt, pc.Err())
		}
		pc.Finish()
		page, _ := pc.Received("printer")
		stored := make([]byte, len(text))
		if err := pc.ReadMemory(address, stored); err != nil || string(page) != text || !bytes.Equal(stored, page) {
			t.Errorf("the printer took %q and memory holds %q: %v", page, stored, err)
		}
	}
}

func TestAdvanceKeepsFractionsAndOutlastsTheBenchsUntil(t *testing.T) {
	const clock = strobe.Time(209_524) // 4.77 MHz, in picoseconds.
	pc := attach(t, printerBench+"until: 1us")
	for range 1000 {
		pc.Advance(clock)
	}
	pc.Advance(-strobe.Second)
	pc.Advance(60 * strobe.Second)
	if want := 1000*clock + 60*strobe.Second; pc.Now() != want || pc.Err() != nil {
		t.Errorf("the time is %v, want %v: %v", pc.Now(), want, pc.Err())
	}
}

func TestAnEmulatorHearsThatTheRunHasFailed(t *testing.T) {
	pc := attach(t, strings.Replace(printerBench, "links:", "  mcu: {type: mcu, script: 'delay(MS); fail(\"broken\")'}\nlinks:", 1))
	pc.Advance(2 * strobe.Millisecond)
	wantError(t, pc.Err(), "broken")
	if pc.In(statusPort) != 0xFF || pc.Finish().Status != strobe.Failed {
		t.Error("the run goes on")
	}
}

// An emulator with a window locks its goroutine to the main thread.
func TestClosingAnEmulatorStopsTheClockAndLeavesNothingRunning(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	before := runtime.NumGoroutine()
	pc := attach(t, printerBench)
	pc.Out(dataPort, 1)
	closedAt := pc.Now()
	if err := pc.Close(); err != nil {
		t.Fatal(err)
	}
	pc.Out(dataPort, 2)
	wantError(t, pc.Err(), "has ended")
	if result := pc.Finish(); result.At != closedAt || result.Status != "" || runtime.NumGoroutine() > before {
		t.Errorf("the result is %+v, with %d goroutines more", result, runtime.NumGoroutine()-before)
	}
}

func TestBadInputToAnEmulator(t *testing.T) {
	for want, row := range map[string][2]string{
		`"pcc"`:               {printerBench, "pcc"},
		"attaches to a pc":    {printerBench, "lpt1"},
		"emulator cannot fol": {printerBench + "actions: [{at: 1ms, part: pc, do: power-off}]", "pc"},
	} {
		_, err := strobe.Attach(load(t, row[0]), row[1])
		wantError(t, err, want)
	}
	pc := attach(t, printerBench)
	wantError(t, pc.WriteMemory(-1, nil), "outside")
	wantError(t, pc.ReadMemory(16<<20-1, make([]byte, 2)), "past the end")
	wantError(t, pc.ShareMemory(slices.Repeat([]byte{0}, 1000)), "multiple of 64 KiB")
	pc.Advance(1<<63 - 1)
	wantError(t, pc.Err(), "cannot pass")
}

func BenchmarkEmulatorIn(b *testing.B) {
	pc := attach(b, printerBench)
	for b.Loop() {
		pc.In(statusPort)
	}
}
