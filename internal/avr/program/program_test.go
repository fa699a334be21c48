package program

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/internal/avr/avrtest"
)

const (
	endRecord = ":00000001FF\n"
	spin      = ":02000000FFCF30\n" // rjmp .-2
	counter   = "char seen[100]; char name[] = \"abc\"; int main() { return seen[PINB] + name[DDRB]; }"
)

func TestHexAsEditorsSaveItReadsLikeACleanFile(t *testing.T) {
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + spin + endRecord)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, file := range []string{
		spin + endRecord, strings.ToLower(spin + endRecord), "\uFEFF" + spin + endRecord + "\x1A", string(wide),
		strings.ReplaceAll(spin+endRecord, "\n", "\r"), strings.ReplaceAll(spin+endRecord, "\n", " \r\n\r\n"),
		"; a comment\n:020000040000FA\n" + spin + ":0400000300000000F9\n" + strings.TrimSpace(endRecord), endRecord + spin + endRecord,
	} {
		if p, err := Read([]byte(file)); err != nil || !bytes.Equal(p.Flash, []byte{0xFF, 0xCF}) {
			t.Errorf("%q gives %v, %v", file, p, err)
		}
	}
}

func expectRefusal(t *testing.T, file []byte, want string) {
	t.Helper()
	if _, err := Read(file); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestBadHexIsRefusedWithItsLine(t *testing.T) {
	for file, want := range map[string]string{
		"":                                     "is empty",
		"void setup() {}":                      "neither Intel HEX nor ELF",
		spin:                                   "cut short",
		endRecord:                              "holds no program",
		spin + ":02000200FFCF31\n":             "line 2: the checksum is 31, but the record's bytes need 2E",
		":02000000FFCG30\n":                    `line 1: "G" is not a hexadecimal digit`,
		":03000000FFCF30\n":                    "holds 3 bytes, but holds 2",
		spin + "hello\n":                       "line 2: \"hello\" is not a record",
		":02800000FFCFB0\n" + endRecord:        "too large: it takes 32770 bytes of flash",
		":020000040800F2\n" + spin + endRecord: "another chip",
	} {
		expectRefusal(t, []byte(file), want)
	}
}

func TestABootloaderThatOverrunsTheFlashIsNamed(t *testing.T) {
	expectRefusal(t, []byte(spin+":027E0000FFCFB2\n:027FFE00040479\n:02800000FFCFB0\n"+endRecord), "bootloader ends 2 bytes past")
}

func TestProgramsForOtherChipsAreRefused(t *testing.T) {
	for chip, fromHex := range map[string]string{
		"atmega2560": "ATmega2560", "atmega32u4": "ATmega32U4", "attiny85": "ATtiny85", "atmega168": "ATmega168", "atmega324p": "31 interrupt vectors",
	} {
		elf := avrtest.Compile(t, counter, "-mmcu="+chip)
		expectRefusal(t, elf, "another chip, the "+chip)
		expectRefusal(t, avrtest.Hex(t, elf), fromHex)
	}
}

func TestHexAndELFAgreeOnTheProgramAndItsVariables(t *testing.T) {
	elf := avrtest.Compile(t, counter+"uint8_t EEMEM kept = 7;")
	for _, file := range [][]byte{elf, avrtest.Hex(t, elf)} {
		if p, err := Read(file); err != nil || p.DataEnd != 0x100+104 || !bytes.Equal(p.EEPROM, []byte{7}) {
			t.Errorf("got %+v, %v", p, err)
		}
	}
	for cut := 4; cut < len(elf); cut += len(elf) / 50 {
		expectRefusal(t, elf[:cut], "cut short")
	}
}

func TestAPlaceIsNamedFromStabsAndFromDWARF(t *testing.T) {
	const source = `static inline __attribute__((always_inline)) void pulse(void) {
		PORTB |= 1;
	}
	__attribute__((noinline)) void strobe(void) {
		pulse();
		PORTB |= 2;
	}
	int main() { strobe(); for (;;); }`
	for format, want := range map[string]string{
		"-gstabs": "[strobe (test.c:2) strobe (test.c:6)]", "-gdwarf-2": "[pulse (test.c:2) strobe (test.c:6)]", "-gdwarf-4": "[pulse (test.c:2) strobe (test.c:6)]",
	} {
		p, err := Read(avrtest.Compile(t, source, format))
		if err != nil {
			t.Fatal(err)
		}
		var places []string
		chip := avr.New(p.Flash, nil, 0, 0)
		chip.OnEvent = func(e avr.Event) { places = append(places, p.Describe(e.Place)) }
		chip.PowerOn(0)
		chip.Run(1000)
		if got := fmt.Sprint(places); got != want {
			t.Errorf("%s: got %s, want %s", format, got, want)
		}
	}
}

func TestSymbolsGetTheirSourcesNames(t *testing.T) {
	for symbol, want := range map[string]string{
		"_ZN5Print5writeEPKc": "Print::write", "_ZL4sendh.constprop.3": "send", "__vector_18": "USART_RX_vect", "_Z99x": "_Z99x", "a\nb": "a?b",
	} {
		if got := plainName(symbol); got != want {
			t.Errorf("%q is %q, want %q", symbol, got, want)
		}
	}
}
