package program

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/internal/avr/avrtest"
	"github.com/strobe/strobe/internal/fuzztest"
)

// readAndRun holds any file to this: it is refused in words, or fits the chip and can be run.
func readAndRun(t *testing.T, file []byte) (p *Program, err error) {
	fuzztest.Allocates(t, 32*fuzztest.MiB+1000*len(file), func() { p, err = Read(file) })
	if err != nil {
		fuzztest.Readable(t, err, string(file))
		return nil, err
	}
	if len(p.Flash) > avr.FlashSize || len(p.EEPROM) > avr.EEPROMSize {
		t.Fatalf("%d bytes of flash and %d of EEPROM were accepted", len(p.Flash), len(p.EEPROM))
	}
	chip := avr.New(p.Flash, p.EEPROM, p.DataEnd, 0)
	chip.OnEvent = func(e avr.Event) { p.Describe(e.Place) }
	chip.PowerOn(0)
	chip.Run(10_000)
	return p, nil
}

// withChecksums mends each record's length and checksum, which few mutations would keep.
func withChecksums(file string) string {
	var mended strings.Builder
	for line := range strings.Lines(file) {
		raw, err := hex.DecodeString(strings.TrimPrefix(strings.TrimSpace(line), ":"))
		if err == nil && len(raw) >= recordOverhead {
			raw[0] = byte(len(raw) - recordOverhead)
			var sum byte
			for _, b := range raw[:len(raw)-1] {
				sum -= b
			}
			line = fmt.Sprintf(":%X%02X\n", raw[:len(raw)-1], sum)
		}
		mended.WriteString(line)
	}
	return mended.String()
}

func FuzzHex(f *testing.F) {
	f.Add(spin + endRecord)
	f.Add("; a comment\r\n:020000021000EC\r\n" + spin + ":02000004008179\n:0100000041BE\n:0400000300000000F9\n" + endRecord)
	f.Add(string(avrtest.Read(f, "../../../assets/examples/firmware/gpib-controller.hex")))
	namesAPlace := regexp.MustCompile(`^(line \d+: |the (ELF )?file|the program)`)
	f.Fuzz(func(t *testing.T, file string) {
		if _, err := readAndRun(t, []byte(file)); err != nil && !namesAPlace.MatchString(err.Error()) {
			t.Fatalf("the error names no place: %v", err)
		}
		file = withChecksums(file)
		p, err := readAndRun(t, []byte(file))
		if err != nil || !strings.HasPrefix(file, ":") {
			return
		}
		fromWindows, err := Read([]byte("\uFEFF" + strings.ReplaceAll(file, "\n", "\r\n")))
		if err != nil || !bytes.Equal(fromWindows.Flash, p.Flash) || !bytes.Equal(fromWindows.EEPROM, p.EEPROM) {
			t.Fatalf("it reads otherwise with CR LF and a byte order mark: %v", err)
		}
	})
}

func FuzzELF(f *testing.F) {
	f.Add(avrtest.Compile(f, counter))
	f.Add(avrtest.Compile(f, counter, "-gdwarf-2"))
	f.Fuzz(func(t *testing.T, file []byte) { _, _ = readAndRun(t, file) })
}
