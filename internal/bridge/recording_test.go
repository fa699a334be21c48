package bridge

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

func TestPollingIsRecordedAsALoop(t *testing.T) {
	br, _ := serveBatch(t, "# My bench.\n"+printerBench, "outb 0x378 65\n"+strings.Repeat("inb 0x378\nclock_step 1000\n", 5000)+"inb 0x37a\n")
	source := replay(t, br)
	want := "outb(lpt1_data, 0x41)\nfor _ in range(5000):\n    inb(lpt1_data)  # 0x41\n    delay(1000)\ninb(lpt1_dcr)  # 0x0C\n"
	if script := benchtest.Parse(t, source).Part("pc").Script(); !strings.Contains(script, want) || !strings.HasPrefix(source, "# My bench.") {
		t.Errorf("the recording is\n%s", source)
	}
}

// Written out, these 80,000 calls would be 1.4 MB.
func TestALongSessionIsPacked(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var requests, text strings.Builder
	for range 2500 {
		b := byte(random.Uint32())
		text.WriteByte(b)
		fmt.Fprintf(&requests, "outb 0x378 %d\noutb 0x37a 13\noutb 0x37a 12\n", b)
		requests.WriteString(strings.Repeat("inb 0x379\nclock_step 9000\n", 3+random.IntN(8)))
	}
	requests.WriteString(strings.Repeat("inb 0x379\n", 40_000)) // Enough for the longest phrase.
	br, _ := serveBatch(t, printerBench, requests.String())
	if source := replay(t, br); len(source) > 50<<10 || !strings.Contains(source, "CODES") {
		t.Errorf("the recording has %d bytes", len(source))
	}
	if printed(br.Run) != text.String() {
		t.Error("the printer took other bytes")
	}
}

func TestASessionTooLargeForABenchIsCutAndSaysWhen(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	var requests strings.Builder
	block := make([]byte, 4096)
	for i := range 120 {
		_, _ = random.Read(block)
		fmt.Fprintf(&requests, "outb 0x378 %d\nwrite 0 4096 0x%x\n", i, block)
	}
	br, _ := serveBatch(t, printerBench, requests.String())
	source, cut, err := br.Recording()
	if err != nil || cut == engine.Never || len(source) < bench.MaxBytes*95/100 {
		t.Fatalf("%d bytes, cut at %v: %v", len(source), cut, err)
	}
	live, again := br.Run.Nets("cable")[0], benchtest.Run(t, source).Nets("cable")[0]
	for at := 10 * engine.Millisecond; at <= cut; at += engine.Microsecond {
		if live.At(at) != again.At(at) {
			t.Fatalf("the cables differ at %v, before the cut at %v", at, cut)
		}
	}
}

func TestManyWritesAtOneInstantAreNotTakenForASpin(t *testing.T) {
	br, _ := serveBatch(t, printerBench, strings.Repeat("writeb 0 1\n", 50_001))
	if source := replay(t, br); !strings.Contains(source, "delay(25000401)\n      for") {
		t.Errorf("the recording is\n%s", source)
	}
}
