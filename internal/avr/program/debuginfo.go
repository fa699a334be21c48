package program

import (
	"debug/dwarf"
	"encoding/binary"
	"strings"
)

// readStabs reads the lines of the format that Debian's compiler writes for -g.
func (p *Program) readStabs(entries, names []byte) {
	const (
		entrySize    = 12
		stabFunction = 0x24
		stabLine     = 0x44
		stabSource   = 0x64
		stabIncluded = 0x84
	)
	var file string
	var base uint32 // A line's address counts from its function.
	for ; len(entries) >= entrySize; entries = entries[entrySize:] {
		name := cString(names, binary.LittleEndian.Uint32(entries))
		value := binary.LittleEndian.Uint32(entries[8:])
		switch entries[4] {
		case stabSource:
			file, base = name, 0
		case stabIncluded:
			file = name
		case stabFunction:
			if name != "" {
				base = value
			} else if base != 0 { // The value is the function's size.
				p.lines = append(p.lines, line{address: base + value})
			}
		case stabLine:
			if base != 0 { // The linker leaves a function that it has dropped at zero.
				p.lines = append(p.lines, line{base + value, file, int(binary.LittleEndian.Uint16(entries[6:]))})
			}
		}
	}
}

// readDWARF reads the lines and the inlined functions of the format that the Arduino IDE's compiler writes.
func (p *Program) readDWARF(d *dwarf.Data) {
	var files []*dwarf.LineFile
	for r := d.Reader(); ; {
		entry, err := r.Next()
		if entry == nil || err != nil {
			return
		}
		switch entry.Tag {
		case dwarf.TagCompileUnit:
			files = p.readLineTable(d, entry)
		case dwarf.TagInlinedSubroutine:
			p.addInlined(d, entry, files)
		}
	}
}

func (p *Program) readLineTable(d *dwarf.Data, unit *dwarf.Entry) []*dwarf.LineFile {
	table, err := d.LineReader(unit)
	if table == nil || err != nil {
		return nil
	}
	var row dwarf.LineEntry
	for starting, dropped := true, false; table.Next(&row) == nil; starting = row.EndSequence {
		if starting {
			dropped = row.Address == 0
		}
		switch {
		case dropped || row.File == nil:
		case row.EndSequence:
			p.lines = append(p.lines, line{address: uint32(row.Address)})
		default:
			p.lines = append(p.lines, line{uint32(row.Address), row.File.Name, row.Line})
		}
	}
	return table.Files()
}

func (p *Program) addInlined(d *dwarf.Data, entry *dwarf.Entry, files []*dwarf.LineFile) {
	f := function{name: dwarfName(d, entry), inlined: true}
	number, _ := entry.Val(dwarf.AttrCallLine).(int64)
	if i, _ := entry.Val(dwarf.AttrCallFile).(int64); i >= 0 && i < int64(len(files)) && files[i] != nil {
		f.calledAt = line{file: files[i].Name, number: int(number)}
	}
	ranges, _ := d.Ranges(entry)
	for _, r := range ranges {
		f.from, f.to = uint32(r[0]), uint32(r[1])
		p.functions = append(p.functions, f)
	}
}

// dwarfName follows an entry's references to the one that has its name.
func dwarfName(d *dwarf.Data, entry *dwarf.Entry) string {
	const maxReferences = 4
	for range maxReferences {
		if name, ok := entry.Val(dwarf.AttrName).(string); ok {
			return plainName(strings.TrimSpace(name))
		}
		offset, ok := entry.Val(dwarf.AttrAbstractOrigin).(dwarf.Offset)
		if !ok {
			offset, ok = entry.Val(dwarf.AttrSpecification).(dwarf.Offset)
		}
		if !ok {
			break
		}
		r := d.Reader()
		r.Seek(offset)
		entry, _ = r.Next()
		if entry == nil {
			break
		}
	}
	return ""
}
