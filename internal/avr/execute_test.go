package avr_test

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/avr/avrtest"
	"github.com/strobe/strobe/internal/avr/program"
)

// The opcodes are written as in the AVR Instruction Set Manual. A letter is a random bit.
var (
	computing = strings.Fields(`
		000111rdddddrrrr 000011rdddddrrrr 10010110KKddKKKK 001000rdddddrrrr 0111KKKKddddKKKK 1001010ddddd0101
		100101001sss1000 100101000sss1000 1111100ddddd0bbb 1111101ddddd0bbb 1001010ddddd0000 000101rdddddrrrr
		000001rdddddrrrr 0011KKKKddddKKKK 1001010ddddd1010 001001rdddddrrrr 000000110ddd1rrr 000000111ddd0rrr
		000000111ddd1rrr 1001010ddddd0011 1110KKKKddddKKKK 1001010ddddd0110 001011rdddddrrrr 00000001ddddrrrr
		100111rdddddrrrr 00000010ddddrrrr 000000110ddd0rrr 1001010ddddd0001 0000000000000000 001010rdddddrrrr
		0110KKKKddddKKKK 1001010ddddd0111 000010rdddddrrrr 0100KKKKddddKKKK 10010111KKddKKKK 000110rdddddrrrr
		0101KKKKddddKKKK 1001010ddddd0010 1001010110101000
		1011A01ddddd1110 1011A11ddddd1111 100110A011110bbb`)  // IN and OUT of GPIOR0 and SREG; SBI and CBI of GPIOR0.
	skips = strings.Fields(`000100rdddddrrrr 111111srrrrr0bbb 100110s111110bbb`)
	// The register is below r16, since it must not be the pointer that moves.
	indirect = strings.Fields(`
		100100s0dddd1100 100100s0dddd1101 100100s0dddd1110 100100s0dddd1001 100100s0dddd1010 100100s0dddd0001
		100100s0dddd0010 10q0qqsdddddyqqq 1001010111001000 1001000ddddd0100 10010000dddd0101`)
)

const selfJump = 0xCFFF

type generator struct {
	*rand.Rand
	words []uint16
}

func (g *generator) put(words ...uint16) { g.words = append(g.words, words...) }

func (g *generator) one(patterns ...string) {
	var word uint16
	for _, bit := range patterns[g.IntN(len(patterns))] {
		word <<= 1
		if bit == '1' || bit != '0' && g.IntN(2) == 1 {
			word |= 1
		}
	}
	g.put(word)
}

func (g *generator) load(register, value uint16) {
	g.put(0xE000 | value&0xF0<<4 | register&15<<4 | value&15)
}

func (g *generator) loadPair(register, value uint16) {
	g.load(register, value)
	g.load(register+1, value>>8)
}

func (g *generator) address() uint16 { return 0x110 + uint16(g.IntN(0x200)) }

func (g *generator) direct() {
	g.one("100100sddddd0000")
	g.put(g.address())
}

// step adds a few instructions that leave the stack as they found it, and run on to the next.
func (g *generator) step() {
	here := uint16(len(g.words))
	switch g.IntN(16) {
	case 0:
		g.one(skips...)
		g.one(computing...)
		if last := &g.words[len(g.words)-1]; *last&0xFE0C == 0x960C { // simavr 1.6 skips such an ADIW or SBIW as two words.
			*last &^= 8
		}
	case 1:
		g.one(skips...)
		g.direct()
	case 2: // A branch over one instruction, and a JMP over another.
		g.one("11110s0000001bbb")
		g.one(computing...)
		g.put(0x940C, here+5, 0)
	case 3, 4:
		for _, pointer := range []uint16{26, 28, 30} {
			g.loadPair(pointer, g.address())
		}
		g.one(indirect...)
	case 5:
		g.one("1001001ddddd1111")
		g.one(computing...)
		g.one("1001000ddddd1111")
	case 6: // CALL, RCALL and ICALL of a RET or a RETI, and an IJMP past that.
		g.put(0x940E, here+9, 0xD006)
		g.loadPair(30, here+9)
		g.put(0x9509)
		g.loadPair(30, here+10)
		g.put(0x9409)
		g.one("10010101000i1000")
	case 7: // A loop: DEC r16, BRNE.
		g.load(16, 1+uint16(g.IntN(3)))
		g.put(0x950A, 0xF7F1)
	case 8: // Flags turn on these values.
		g.load(16+uint16(g.IntN(16)), []uint16{0, 1, 0x0F, 0x10, 0x7F, 0x80, 0xFF}[g.IntN(7)])
	default:
		g.one(computing...)
	}
}

func randomProgram(seed uint64) (flash []byte) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 328))}
	for register := range uint16(16) {
		g.load(register, uint16(g.IntN(256)))
		g.put(0x2E00 | register<<4 | register) // MOV to the register 16 below.
	}
	for range 400 {
		g.step()
	}
	g.put(selfJump)
	for _, word := range g.words {
		flash = binary.LittleEndian.AppendUint16(flash, word)
	}
	return flash
}

func TestRandomInstructionsAgreeWithSimavr(t *testing.T) {
	const programs = 150
	simavr, args := buildSimavr(t), []string{"step"}
	for seed := range uint64(programs) {
		args = append(args, avrtest.Write(t, "flash", randomProgram(seed)))
	}
	want, compared := strings.Split(avrtest.Run(t, simavr, args...), "\n"), 0
	for seed := range uint64(programs) {
		r := start(&program.Program{Flash: randomProgram(seed)}, 0)
		for data := r.Data(); binary.LittleEndian.Uint16(r.flash[r.PC():]) != selfJump; compared++ {
			word := binary.LittleEndian.Uint16(r.flash[r.PC():])
			r.Run(r.Cycle + 1)
			got := fmt.Sprintf("pc %04x cycle %d sreg %02x sp %02x%02x %x", r.PC(), r.Cycle, data[0x5F], data[0x5E], data[0x5D], data[:32])
			if got != want[compared] {
				t.Fatalf("seed %d, after %016b:\n got %s\nwant %s", seed, word, got, want[compared])
			}
		}
		if fmt.Sprintf("%x", r.Data()[0x100:]) != want[compared] {
			t.Fatalf("seed %d: the RAM differs", seed)
		}
		compared++
	}
	if compared < programs*500 {
		t.Errorf("only %d instructions were compared", compared)
	}
	t.Logf("%d instructions agree", compared-programs)
}

func TestAnyFlashRunsAlikeHoweverTimeIsCut(t *testing.T) {
	const cycles = 20_000
	for seed := range uint64(40) {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
		for range 1000 { // Random values go to random I/O registers, with interrupts and sleep between.
			g.one("1110KKKK0000KKKK")
			g.put(0x9300, 0x23+uint16(g.IntN(0xA4)))
			g.one(append(computing, "1001010110001000")...)
		}
		flash, _ := binary.Append(nil, binary.LittleEndian, g.words)
		whole, cut := start(&program.Program{Flash: flash}, 0), start(&program.Program{Flash: flash}, 0)
		whole.Run(cycles)
		for cut.Cycle < cycles {
			cut.Run(min(cut.Cycle+1+g.Int64N(9), cycles))
		}
		if whole.Cycle != cut.Cycle || string(whole.Data()) != string(cut.Data()) || fmt.Sprint(whole.edges) != fmt.Sprint(cut.edges) {
			t.Fatalf("seed %d: the runs differ", seed)
		}
	}
}
