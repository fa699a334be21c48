// Package program reads a compiled program for the ATmega328P, from Intel HEX or ELF, and finds the source line of an
// address in it.
package program

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/strobe/strobe/internal/avr"
)

// The GNU tools put each of the AVR's memories at its own offset in one address space.
const (
	dataOffset   = 0x800000
	eepromOffset = 0x810000
	fuseOffset   = 0x820000 // Then come the lock bits and the signature.
	offsetsEnd   = 0x860000
)

// rebuildAdvice ends each message about a program for another chip.
const rebuildAdvice = "build it for the Arduino Uno (-mmcu=atmega328p)"

// Program is what goes into the chip's memories, and what is known of its source.
type Program struct {
	Flash, EEPROM []byte
	// DataEnd is the first address above the program's variables, or 0 if that is not known.
	DataEnd uint16

	functions []function // One that is inlined comes after the one that holds it.
	lines     []line     // Sorted by address.
	flashEnd  int        // May be past the chip's flash.
}

// Read reads a file, whose format is told from its content. It refuses a program that the ATmega328P cannot run.
func Read(file []byte) (*Program, error) {
	p := &Program{}
	var err error
	if bytes.HasPrefix(file, []byte("\x7FELF")) {
		err = p.readELF(file)
	} else {
		err = p.readHex(file)
	}
	if err != nil {
		return nil, err
	}
	if err := p.checkChip(); err != nil {
		return nil, err
	}
	switch {
	case p.flashEnd > avr.FlashSize && p.hasRoomBeforeBootloader():
		return nil, fmt.Errorf("the file's bootloader ends %d bytes past the ATmega328P's flash; use the file without \"with_bootloader\" in its name", p.flashEnd-avr.FlashSize)
	case p.flashEnd > avr.FlashSize:
		return nil, fmt.Errorf("the program is too large: it takes %d bytes of flash, and the ATmega328P has %d", p.flashEnd, avr.FlashSize)
	case p.flashEnd == 0:
		return nil, errors.New("the file holds no program: it has nothing for the flash")
	}
	if p.DataEnd == 0 {
		p.DataEnd = p.startupDataEnd()
	}
	if p.DataEnd > avr.RAMEnd+1 {
		return nil, fmt.Errorf("the program is too large: its variables take %d bytes of RAM, and the ATmega328P has %d",
			p.DataEnd-avr.RAMStart, avr.RAMEnd+1-avr.RAMStart)
	}
	return p, nil
}

// hasRoomBeforeBootloader reports whether the flash is erased just ahead of Optiboot's 512 bytes, and not within them.
// Debian's build of Optiboot is longer than that.
func (p *Program) hasRoomBeforeBootloader() bool {
	const bootloader, gap = avr.FlashSize - 512, 16
	erased := bytes.Repeat([]byte{0xFF}, gap)
	return len(p.Flash) == avr.FlashSize && bytes.HasSuffix(p.Flash[:bootloader], erased) && !bytes.HasPrefix(p.Flash[bootloader:], erased)
}

// store puts bytes at an address of the GNU tools' address space.
func (p *Program) store(address uint64, data []byte) error {
	end := address + uint64(len(data))
	switch {
	case len(data) == 0:
	case address < dataOffset:
		p.flashEnd = max(p.flashEnd, int(end))
		if address < avr.FlashSize {
			p.Flash = writeGrowing(p.Flash, int(address), data[:min(end, avr.FlashSize)-address])
		}
	case address >= eepromOffset && address < fuseOffset:
		if end > eepromOffset+avr.EEPROMSize {
			return fmt.Errorf("the program is too large: it takes %d bytes of EEPROM, and the ATmega328P has %d", end-eepromOffset, avr.EEPROMSize)
		}
		p.EEPROM = writeGrowing(p.EEPROM, int(address-eepromOffset), data)
	case address >= offsetsEnd:
		return fmt.Errorf("the program is for another chip, as no AVR has memory at 0x%X; %s", address, rebuildAdvice)
	}
	return nil
}

// writeGrowing writes into a memory, which grows with erased bytes.
func writeGrowing(memory []byte, at int, data []byte) []byte {
	for len(memory) < at+len(data) {
		memory = append(memory, 0xFF)
	}
	copy(memory[at:], data)
	return memory
}
