package capture

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/strobe/strobe/internal/spell"
)

// vcdBody reads the value changes of a VCD.
type vcdBody struct {
	*text
	variables    map[string]*variable
	short        [256]*variable // The variables with one-letter identifiers, which most changes use.
	femtoseconds uint64         // Of a tick.
	closes       bool           // The file's writer ends a file with a time.
	open         bool           // Values have come since the last time.
	off          bool           // In $dumpoff, whose x means only that nothing is recorded.
	value        []byte
}

// symbols is the level of each letter, plus one. The capitals beyond X and Z are VHDL's.
var symbols = func() (all [256]level) {
	for l, letters := range [...]string{low: "0lL", high: "1hH", floating: "zZ", unknown: "xXuUwW-"} {
		for _, letter := range letters {
			all[letter] = level(l) + 1
		}
	}
	return all
}()

func (v *vcdBody) read(b *board) error {
	for stop := v.offset() + sliceBytes/4; v.offset() < stop && !b.full(); {
		word, err := v.word()
		if errors.Is(err, io.EOF) {
			return v.end(b)
		}
		if err != nil {
			return err
		}
		isTime := word[0] == '#'
		err = v.runCommand(b, word)
		switch {
		case err == nil:
		case !v.ragged && !errors.Is(err, io.EOF):
			b.drop()
			return v.errorf("%v", err)
		default:
			if !isTime {
				b.drop()
			}
			b.advance(b.now)
			return v.cutOff()
		}
	}
	return nil
}

func (v *vcdBody) cutOff() error {
	return cutOff(fmt.Sprintf("it ends in the middle of line %d", v.line))
}

func (v *vcdBody) end(b *board) error {
	b.advance(b.now)
	switch {
	case v.breaks < v.line:
		return v.cutOff()
	case v.closes && v.open:
		return cutOff("it lacks the time with which its writer ends a file")
	}
	return io.EOF
}

func (v *vcdBody) runCommand(b *board, word []byte) error {
	first := word[0]
	switch {
	case first == '#':
		return v.advance(b, word)
	case symbols[first] != 0 && len(word) > 1:
		return v.change(b, word[:1], word[1:])
	case first == '$':
		return v.command(b, string(word))
	case symbols[first] != 0: // Some writers put a space here too.
		v.value = append(v.value[:0], first)
	case first|0x20 == 'b':
		v.value = append(v.value[:0], word[1:]...)
	case first|0x20 == 'r' || first|0x20 == 's':
		id, err := v.word()
		if err == nil {
			_, err = v.variable(id)
		}
		return err
	default:
		return fmt.Errorf("%s is neither a time nor a value change", spell.Quote(string(word)))
	}
	id, err := v.word()
	if err != nil {
		return err
	}
	return v.change(b, v.value, id)
}

func (v *vcdBody) command(b *board, keyword string) error {
	switch keyword {
	case "$dumpvars", "$dumpall", "$dumpon", "$end":
		v.off = false
	case "$dumpoff":
		v.off = true
		b.forget()
	default:
		_, err := section(v.text)
		return err
	}
	return nil
}

func (v *vcdBody) advance(b *board, word []byte) error {
	ticks, err := strconv.ParseUint(string(word[1:]), 10, 64)
	if err != nil {
		return fmt.Errorf("%s is not a time", spell.Quote(string(word)))
	}
	at, err := scale(ticks, v.femtoseconds, 1000)
	switch {
	case err != nil:
		return err
	case at < b.now:
		return fmt.Errorf("the time goes back from %v to %v", b.now, at)
	case at > b.now:
		b.advance(at)
	}
	v.open = false
	return nil
}

func (v *vcdBody) variable(id []byte) (*variable, error) {
	known := v.short[id[0]]
	if len(id) > 1 {
		known = v.variables[string(id)]
	}
	if known == nil {
		return nil, fmt.Errorf("no $var declares the identifier %s", spell.Quote(string(id)))
	}
	return known, nil
}

func (v *vcdBody) change(b *board, value, id []byte) error {
	known, err := v.variable(id)
	v.open = true
	if err != nil || v.off {
		return err
	}
	if len(value) == 0 {
		return errors.New("a vector has no value")
	}
	// A short value is filled out on the left: with its first letter if that is x or z, and otherwise with 0.
	fill := value[0]
	if symbols[fill] == high+1 {
		fill = '0'
	}
	for bit := range known.width {
		letter := fill
		if i := len(value) - known.width + bit; i >= 0 {
			letter = value[i]
		}
		if symbols[letter] == 0 {
			return fmt.Errorf("%s is not a value of 0, 1, x and z", spell.Quote(string(value)))
		}
		b.set(known.first+bit, symbols[letter]-1)
	}
	return nil
}
