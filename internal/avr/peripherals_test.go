package avr_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/internal/avr/avrtest"
)

// Each program leaves its results at the start of RAM.
const results = "volatile uint8_t seen[16];\n"

// simavr times an edge from the start of its instruction, and a timer's from the end of the one that it falls in.
const instructionSlack = 2

var againstSimavr = []struct {
	name, source string
	pins         []int
	slack        int64 // In the cycles between two edges.
}{
	{"ports", `int main() {
		DDRB = 0x21; PORTC = 0x05; _delay_us(1); seen[0] = PINC;
		for (uint8_t i = 0; i < 40; i++) { PORTB |= 0x20; for (volatile uint8_t j = i; j; j--); PORTB &= ~0x20; _delay_us(1); }
		PINB = 1; _delay_us(1); seen[1] = PINB; for (;;); }`, []int{pb5}, 0},
	{"timer 0, CTC", `int main() { DDRD = 0x40; TCCR0A = _BV(COM0A0) | _BV(WGM01); OCR0A = 99; TCCR0B = 2; for (;;); }`, []int{pd6}, instructionSlack},
	{"timer 1, fast PWM", `int main() {
		DDRB = 6; TCCR1A = _BV(COM1A1) | _BV(COM1B1) | _BV(WGM11); TCCR1B = _BV(WGM13) | _BV(WGM12);
		ICR1 = 4999; OCR1A = 999; OCR1B = 2999; TCCR1B |= 1; for (;;); }`, []int{pb1, pb2}, instructionSlack},
	{"timer 2, interrupts", `ISR(TIMER2_OVF_vect) { PINB = 0x20; if (seen[0] < 20) seen[0]++; }
		ISR(TIMER2_COMPA_vect) { PINB = 1; }
		int main() { DDRB = 0x21; TCCR2B = 3; OCR2A = 100; TIMSK2 = 3; sei(); for (;;); }`, []int{pb0, pb5}, instructionSlack},
	{"external and pin-change interrupts", `ISR(INT0_vect) { seen[0]++; } ISR(INT1_vect) { seen[1]++; } ISR(PCINT0_vect) { seen[2]++; }
		int main() { EICRA = _BV(ISC01) | _BV(ISC00) | _BV(ISC10); DDRD = 0x0C; DDRB = 1; EIMSK = 3; PCMSK0 = 1; PCICR = 1; sei();
		for (uint8_t i = 0; i < 10; i++) { PORTD ^= 0x0C; PORTB ^= 1; _delay_us(20); } for (;;); }`, nil, 0},
	{"USART", `ISR(USART_RX_vect) { uint8_t c = UDR0; seen[0]++; loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = c ^ 0x20; }
		int main() { UBRR0 = 8; UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0); sei(); for (;;); }`, nil, 0},
	{"EEPROM", `int main() { eeprom_write_word((uint16_t *)1022, 0x1234);
		seen[0] = eeprom_read_byte((uint8_t *)1023); seen[1] = eeprom_read_byte((uint8_t *)1022); seen[2] = eeprom_read_byte(0); for (;;); }`, nil, 0},
	{"watchdog interrupt", `ISR(WDT_vect) { if (!seen[0]) seen[0] = TCNT1 / 16; }
		int main() { TCCR1B = 5; WDTCSR = _BV(WDCE) | _BV(WDE); WDTCSR = _BV(WDIE); sei(); for (;;); }`, nil, 0},
	{"sleep", `EMPTY_INTERRUPT(TIMER1_COMPA_vect);
		int main() { DDRB = 1; TCCR1B = _BV(WGM12) | 1; OCR1A = 9999; TIMSK1 = _BV(OCIE1A); sei(); for (;;) { sleep_mode(); PINB = 1; } }`, []int{pb0}, instructionSlack},
}

func TestPeripheralsAgreeWithSimavr(t *testing.T) {
	const cycles, typed, typingCycle = 1_403_333, "Hello", 2000
	simavr := buildSimavr(t)
	for _, c := range againstSimavr {
		r := start(compile(t, results+c.source), 0)
		r.Run(typingCycle)
		r.SendSerial(typingCycle, []byte(typed))
		r.Run(cycles)
		var want rig
		for line := range strings.Lines(avrtest.Run(t, simavr, "trace", avrtest.Write(t, "flash", r.flash), fmt.Sprint(cycles), typed)) {
			var kind string
			var value, cycle int64
			_, _ = fmt.Sscan(line, &kind, &value, &cycle)
			switch kind {
			case "pin":
				want.edges[value] = append(want.edges[value], cycle)
			case "byte":
				want.sent = append(want.sent, byte(value))
			case "ram":
				if got := fmt.Sprintf("ram %x\n", r.Data()[0x100:0x140]); got != line {
					t.Errorf("%s:\n got %swant %s", c.name, got, line)
				}
			}
		}
		if string(r.sent) != string(want.sent) {
			t.Errorf("%s: sent %q, want %q", c.name, r.sent, want.sent)
		}
		for _, pin := range c.pins {
			compareEdges(t, c.name, r.edges[pin], want.edges[pin], c.slack)
		}
	}
}

// compareEdges leaves out the first period, in which simavr neither buffers compare values nor runs its prescaler freely.
func compareEdges(t *testing.T, name string, got, want []int64, slack int64) {
	t.Helper()
	n := min(len(got), len(want)) - 3
	if n < 2 || max(len(got), len(want)) > n+5 {
		t.Errorf("%s: %d edges, want %d", name, len(got), len(want))
		return
	}
	ours, theirs := gaps(got[2:])[:n], gaps(want[2:])[:n]
	if len(got)%2 != len(want)%2 && ours[0]-theirs[0] > slack {
		t.Errorf("%s: the pins are out of phase", name)
	}
	if !slices.EqualFunc(ours, theirs, func(a, b int64) bool { return max(a-b, b-a) <= slack }) {
		t.Errorf("%s: cycles between edges\n got %v\nwant %v", name, ours[:min(n, 12)], theirs[:min(n, 12)])
	}
}

// simavr 1.6 leaves these out or rounds them, so the numbers are the data sheet's.
var againstDataSheet = []struct {
	name, source string
	pin          int
	gaps         []int64 // From the pin's edge number skip on.
	skip         int
}{
	{"15.7.4: phase correct PWM has 510 ticks, and is high for twice the compare value",
		`DDRD = 0x40; OCR0A = 100; TCCR0A = _BV(COM0A1) | _BV(WGM00); TCCR0B = 1;`, pd6, []int64{200, 310, 200, 310}, 0},
	{"15.7.3: inverting fast PWM is low for the compare value plus one",
		`DDRD = 0x20; OCR0B = 9; TCCR0A = _BV(COM0B1) | _BV(COM0B0) | 3; TCCR0B = 2;`, pd5, []int64{8 * 246, 8 * 10, 8 * 246}, 0},
	{"16.9.5: phase and frequency correct PWM has twice TOP ticks",
		`DDRB = 2; OCR1A = 300; TCCR1A = _BV(COM1A1); TCCR1B = _BV(WGM13); ICR1 = 1000; TCCR1B |= 1;`, pb1, []int64{600, 1400, 600}, 0},
	{"18.7.2: CTC with a compare value of 0 toggles at every tick",
		`DDRB = 8; TCCR2A = _BV(COM2A0) | _BV(WGM21); TCCR2B = 1;`, pb3, []int64{1, 1, 1}, 0},
	{"20.4: U at 9600 baud, with even parity and two stop bits",
		`UBRR0 = 103; UCSR0C = _BV(UPM01) | _BV(USBS0) | 6; UCSR0B = _BV(TXEN0); UDR0 = 'U'; UDR0 = 0xFF;`, pd1,
		[]int64{1664, 1664, 1664, 1664, 1664, 1664, 1664, 1664, 2 * 1664, 2 * 1664, 1664, 8 * 1664}, 1},
	{"8.6.3: a read of the EEPROM halts the processor for four cycles",
		`DDRB = 1; PORTB |= 1; EECR |= _BV(EERE); PORTB &= ~1;`, pb0, []int64{2 + 4 + 2}, 0},
	{"7.7.1: one instruction follows SEI, then 4 cycles to the vector, a JMP, and 4 for RETI",
		`DDRB = 1; EIMSK = 1; EICRA = 1; PORTD = 4; _delay_us(1); asm("sbi 5,0\n sei\n cbi 5,0\n sbi 5,0");`, pb0, []int64{1 + 2, 4 + 3 + 4 + 2}, 0},
	{"Table 9-4: the watchdog's 16 ms, and the 16K cycles and 4 more of waking from power-down, in which timer 0 stands still",
		`DDRB = 1; TIMSK0 = 1; TCCR0B = 1; SMCR = 5; sei(); WDTCSR = _BV(WDIE); asm("sbi 5,0\n sleep\n cbi 5,0");`, pb0,
		[]int64{256_000 - 2 + 16384 + 4 + 4 + 3 + 4 + 2}, 0},
}

func TestPinTimesAgreeWithTheDataSheet(t *testing.T) {
	const handlers = "EMPTY_INTERRUPT(INT0_vect); EMPTY_INTERRUPT(WDT_vect); EMPTY_INTERRUPT(TIMER0_OVF_vect);"
	for _, c := range againstDataSheet {
		r := start(compile(t, handlers+"int main() {"+c.source+"for (;;); }"), 0)
		r.Run(300_000)
		got := gaps(r.edges[c.pin])
		got = got[min(c.skip, len(got)):min(c.skip+len(c.gaps), len(got))]
		if !slices.Equal(got, c.gaps) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.gaps)
		}
	}
}

func TestInputCaptureExternalClockAndSynchroniser(t *testing.T) {
	r := start(compile(t, results+`int main() {
		DDRC = 1; asm("out 8,%2\n in %0,6\n in %1,6" : "=&r"(seen[0]), "=&r"(seen[1]) : "r"(1));
		TCCR0B = 7; TCCR1B = _BV(ICES1) | 1;
		uint16_t at[2];
		for (uint8_t i = 0; i < 2; i++) { loop_until_bit_is_set(TIFR1, ICF1); TIFR1 = _BV(ICF1); at[i] = ICR1; }
		seen[2] = (at[1] - at[0] + 5) / 10; seen[3] = TCNT0; for (;;); }`), avr.PB0|avr.PD0<<4)
	for _, cycle := range []int64{1000, 2230} {
		r.Sense(cycle, avr.PB0|avr.PD0<<4)
		r.Sense(cycle+100, 0)
	}
	r.Run(5000)
	if got, want := r.Data()[0x100:0x104], []byte{0, 1, 123, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWatchdogResetsAndEEPROMTakesItsTime(t *testing.T) {
	r := start(compile(t, results+`int main() {
		seen[0] = MCUSR; seen[1] = WDTCSR; seen[2] = eeprom_read_byte(0); DDRB = 1;
		if (MCUSR & _BV(WDRF)) { MCUSR = 0; wdt_disable(); for (;;); }
		eeprom_write_byte(0, 42); PINB = 1; eeprom_busy_wait(); PINB = 1;
		wdt_enable(WDTO_30MS); WDTCSR = 0; for (;;); }`), 0)
	r.Run(2_000_000)
	const porfAndWDRF, wde, writeCycles = 0x09, 0x08, 3400 * 16
	if got, want := r.Data()[0x100:0x103], []byte{porfAndWDRF, wde, 42}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if took := gaps(r.edges[pb0])[0]; took < writeCycles-20 || took > writeCycles+20 {
		t.Errorf("the write took %d cycles", took)
	}
	if len(r.faults) != 1 || !strings.Contains(r.faults[0].Text, "after 32 ms") {
		t.Errorf("faults %v", r.faults)
	}
}
