package program

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// The types of an Intel HEX record.
const (
	recordData         = 0
	recordEnd          = 1
	recordSegment      = 2
	recordStartSegment = 3
	recordLinear       = 4
	recordStartLinear  = 5
)

// recordOverhead is a record's length, address, type and checksum, in bytes.
const recordOverhead = 5

type record struct {
	kind    byte
	address uint64
	data    []byte
}

// hexLines cuts a file into lines, however an editor has saved it.
func hexLines(file []byte) []string {
	for _, mark := range []string{"\xFF\xFE", "\xFE\xFF"} {
		if rest, isUTF16 := bytes.CutPrefix(file, []byte(mark)); isUTF16 {
			file = bytes.ReplaceAll(rest, []byte{0}, nil)
		}
	}
	text := strings.TrimRight(strings.TrimPrefix(string(file), "\uFEFF"), "\x00\x1A")
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
}

func isComment(text string) bool {
	isHashComment := strings.HasPrefix(text, "#") && !strings.HasPrefix(text, "#include") // That would be a sketch's source.
	return isHashComment || strings.HasPrefix(text, ";") || strings.HasPrefix(text, "//")
}

func (p *Program) readHex(file []byte) error {
	var base uint64
	begun, ended := false, false
	for i, text := range hexLines(file) {
		text = strings.TrimSpace(text)
		if text == "" || isComment(text) {
			continue
		}
		if !begun && text[0] != ':' {
			break
		}
		r, err := parseRecord(text)
		if err == nil {
			base, err = p.applyRecord(r, base)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", i+1, err)
		}
		begun, ended = true, r.kind == recordEnd
	}
	switch {
	case len(file) == 0:
		return errors.New("the file is empty")
	case !begun:
		return errors.New("the file is neither Intel HEX nor ELF; in the Arduino IDE, Sketch > Export Compiled Binary makes both")
	case !ended:
		return errors.New("the file is cut short: it does not end with the record :00000001FF")
	}
	return nil
}

// applyRecord returns the base address for the records that follow.
func (p *Program) applyRecord(r record, base uint64) (uint64, error) {
	switch r.kind {
	case recordData:
		return base, p.store(base+r.address, r.data)
	case recordEnd: // Files are joined end to end, to add a bootloader.
		return 0, nil
	case recordStartSegment, recordStartLinear:
		return base, nil
	case recordSegment, recordLinear:
		if len(r.data) != 2 {
			return 0, fmt.Errorf("an address record holds 2 bytes, and this one holds %d", len(r.data))
		}
		base = uint64(r.data[0])<<8 | uint64(r.data[1])
		if r.kind == recordSegment {
			return base << 4, nil
		}
		return base << 16, nil
	}
	return 0, fmt.Errorf("there is no record of type %02X in Intel HEX", r.kind)
}

func parseRecord(text string) (record, error) {
	digits, isRecord := strings.CutPrefix(text, ":")
	if !isRecord {
		return record{}, fmt.Errorf("%s is not a record, which begins with a colon", spell.Quote(text))
	}
	raw, err := hex.DecodeString(digits)
	if bad, ok := errors.AsType[hex.InvalidByteError](err); ok {
		return record{}, fmt.Errorf("%q is not a hexadecimal digit", string([]byte{byte(bad)}))
	}
	if err != nil || len(raw) < recordOverhead {
		return record{}, errors.New("the record is cut short")
	}
	if held := len(raw) - recordOverhead; held != int(raw[0]) {
		return record{}, fmt.Errorf("the record says that it holds %s, but holds %d", spell.Plural(int(raw[0]), "byte"), held)
	}
	var sum byte
	body, checksum := raw[:len(raw)-1], raw[len(raw)-1]
	for _, b := range body {
		sum -= b
	}
	if sum != checksum {
		return record{}, fmt.Errorf("the checksum is %02X, but the record's bytes need %02X; the file is damaged, so export it again", checksum, sum)
	}
	return record{kind: raw[3], address: uint64(raw[1])<<8 | uint64(raw[2]), data: body[4:]}, nil
}
