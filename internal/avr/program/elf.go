package program

import (
	"bytes"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/strobe/strobe/internal/avr"
)

// architectureAVR5 is the family of the ATmega328P, in the low bits of an ELF header's flags.
const architectureAVR5 = 5

func (p *Program) readELF(file []byte) (err error) {
	defer func() { // The standard library's readers are not hardened against damaged files.
		if recover() != nil {
			err = errors.New("the ELF file is damaged")
		}
	}()
	f, err := elf.NewFile(bytes.NewReader(file))
	if err != nil {
		return fmt.Errorf("the ELF file is damaged or cut short: %w", err)
	}
	if err := checkHeader(f, file); err != nil {
		return err
	}
	for _, segment := range f.Progs {
		if segment.Type != elf.PT_LOAD {
			continue
		}
		if segment.Off+segment.Filesz > uint64(len(file)) {
			return errors.New("the ELF file is cut short")
		}
		if err := p.store(segment.Paddr, file[segment.Off:][:segment.Filesz]); err != nil {
			return err
		}
		if segment.Vaddr >= dataOffset && segment.Vaddr < eepromOffset {
			p.DataEnd = max(p.DataEnd, uint16(min(segment.Vaddr+segment.Memsz-dataOffset, 0xFFFF)))
		}
	}
	p.readSource(f)
	return nil
}

func checkHeader(f *elf.File, file []byte) error {
	const flagsOffset = 36
	if f.Machine != elf.EM_AVR || f.Class != elf.ELFCLASS32 {
		machine := strings.TrimPrefix(f.Machine.String(), "EM_")
		return fmt.Errorf("the program is for another chip: its processor is %s, and the ATmega328P is an AVR; %s", machine, rebuildAdvice)
	}
	if f.Type != elf.ET_EXEC {
		return errors.New("the ELF file is an object file that has not been linked into a program")
	}
	for _, section := range f.Sections { // A small file could unpack to any size.
		if section.Flags&elf.SHF_COMPRESSED != 0 || strings.HasPrefix(section.Name, ".zdebug") {
			return errors.New("the ELF file has compressed sections; build it without -gz")
		}
	}
	device := deviceName(f)
	if device != "" && device != "atmega328p" && device != "atmega328" {
		return fmt.Errorf("the program is for another chip, the %s, and not the ATmega328P; %s", device, rebuildAdvice)
	}
	if family := file[flagsOffset] & 0x7F; family != architectureAVR5 {
		return fmt.Errorf("the program is for another chip, of the family avr%d, and not the ATmega328P; %s", family, rebuildAdvice)
	}
	return nil
}

func sectionData(f *elf.File, name string) []byte {
	section := f.Section(name)
	if section == nil {
		return nil
	}
	data, _ := io.ReadAll(section.Open()) // What a damaged section has is still of use.
	return data
}

// deviceName returns the chip that avr-libc has noted in the file, such as "atmega328p", if it has.
func deviceName(f *elf.File) string {
	const namesOffset = 48 // After the note's header, the sizes of the memories, and a table of one offset.
	note := sectionData(f, ".note.gnu.avr.deviceinfo")
	return printable(cString(note, namesOffset+1))
}

func cString(table []byte, offset uint32) string {
	const longest = 1024
	if uint64(offset) >= uint64(len(table)) {
		return ""
	}
	rest := table[offset:]
	text, _, _ := bytes.Cut(rest[:min(len(rest), longest)], []byte{0})
	return string(text)
}

// readSource reads whatever the file has of functions and lines. A program runs as well without them.
func (p *Program) readSource(f *elf.File) {
	symbols, _ := f.Symbols()
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Value < avr.FlashSize {
			p.functions = append(p.functions, function{from: uint32(s.Value), to: uint32(s.Value + s.Size), name: plainName(s.Name)})
		}
	}
	p.readStabs(sectionData(f, ".stab"), sectionData(f, ".stabstr"))
	if d, err := f.DWARF(); err == nil {
		p.readDWARF(d)
	}
	p.sortLines()
}
