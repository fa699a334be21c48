package program

import (
	"fmt"

	"github.com/strobe/strobe/internal/avr"
)

// A HEX file names neither its chip nor its variables. This file learns of both from the start-up code that avr-libc
// puts before main. A program without that code is taken on trust.

// startupWords is how far the start-up code is searched.
const startupWords = 48

// Opcodes of the start-up code.
const (
	clearR1     = 0x2411 // eor r1, r1
	clearSREG   = 0xBE1F // out SREG, r1
	storeR0     = 0x920D // st X+, r0
	storeR1     = 0x921D // st X+, r1
	relativeJmp = 0xC000
)

// chipsByRAMEnd names the usual chips of Arduino boards.
var chipsByRAMEnd = map[uint16]string{
	0x009F: "ATtiny13", 0x00DF: "ATtiny2313", 0x015F: "ATtiny45", 0x025F: "ATtiny85", 0x045F: "ATmega8", 0x04FF: "ATmega168",
	0x085F: "ATmega32", 0x0AFF: "ATmega32U4 (Leonardo, Micro)", 0x10FF: "ATmega644", 0x21FF: "ATmega2560 (Mega)",
	0x3FFF: "ATmega4809 (Nano Every)", 0x40FF: "ATmega1284",
}

func (p *Program) word(address int) uint16 {
	if address < 0 || 2*address+1 >= len(p.Flash) {
		return 0xFFFF
	}
	return uint16(p.Flash[2*address]) | uint16(p.Flash[2*address+1])<<8
}

func isJump(w uint16) bool { return w&0xFE0E == 0x940C }

// immediate returns the constant of an LDI or a CPI.
func immediate(w uint16) uint16 { return w&15 | w>>4&0xF0 }

// loads reports whether w is an LDI to a register.
func loads(w, register uint16) bool { return w&0xF0F0 == 0xE000|register&15<<4 }

// startup returns the word address of avr-libc's start-up code.
func (p *Program) startup() (address int, ok bool) {
	switch w := p.word(0); {
	case isJump(w):
		address = int(p.word(1))
	case w&0xF000 == relativeJmp:
		address = 1 + int(w&0xFFF)
	}
	return address, p.word(address) == clearR1 && p.word(address+1) == clearSREG
}

// checkChip refuses a program whose start-up code is for another chip.
func (p *Program) checkChip() error {
	const cortexStack = 0x2000 // The high half of a Cortex-M's first word, which is its stack pointer.
	startsWithStack := p.word(1)&0xFFF0 == cortexStack && p.word(0)%4 == 0 && !isJump(p.word(0))
	hasThumbReset := p.word(2)%2 == 1 && p.word(3) < 0x10 // The next word is an odd address in flash.
	if startsWithStack && hasThumbReset {
		return fmt.Errorf("the program is for another chip, an ARM such as the Uno R4's, and not the ATmega328P; %s", rebuildAdvice)
	}
	const lowOfY, highOfY = 28, 29 // The start-up code puts RAMEND in these registers, on its way to the stack pointer.
	start, ok := p.startup()
	if !ok || !loads(p.word(start+2), lowOfY) {
		return nil
	}
	ramEnd := immediate(p.word(start + 2))
	for _, w := range []uint16{p.word(start + 3), p.word(start + 4)} {
		if loads(w, highOfY) {
			ramEnd |= immediate(w) << 8
		}
	}
	if ramEnd != avr.RAMEnd {
		guess := ""
		if chip, known := chipsByRAMEnd[ramEnd]; known {
			guess = ", such as the " + chip
		}
		return fmt.Errorf("the program is for another chip%s: its RAM ends at 0x%04X, and the ATmega328P's at 0x%04X; %s",
			guess, ramEnd, avr.RAMEnd, rebuildAdvice)
	}
	vectors := 0
	for 2*vectors < start && isJump(p.word(2*vectors)) {
		vectors++
	}
	if vectors > len(avr.Vectors) {
		return fmt.Errorf("the program is for another chip: it has %d interrupt vectors, and the ATmega328P has %d; %s", vectors, len(avr.Vectors), rebuildAdvice)
	}
	return nil
}

// startupDataEnd returns where the loops that fill .data and clear .bss stop, or 0.
func (p *Program) startupDataEnd() (end uint16) {
	const compareR26, compareR27 = 0x30A0, 0x07B0
	start, ok := p.startup()
	if !ok {
		return 0
	}
	for at := start; at < start+startupWords; at++ {
		store, low, high := p.word(at), p.word(at+1), p.word(at+2)
		isLoop := (store == storeR0 || store == storeR1) && low&0xF0F0 == compareR26 && high&0xFFF0 == compareR27
		for before := at - 1; isLoop && before >= start; before-- {
			if w := p.word(before); loads(w, high&15) {
				end = max(end, immediate(w)<<8|immediate(low))
				break
			}
		}
	}
	return end
}
