package capture

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// vcdBody reads the value changes of a VCD.
type vcdBody struct {
	*scanner
	variables       map[string]*variable
	short           [256]*variable // The variables with one-letter identifiers, which most changes use.
	femtoseconds    uint64         // Of a tick.
	endsWithTime    bool           // The file's writer ends a file with a time.
	valuesSinceTime bool           // Values have come since the last time.
	dumpOff         bool           // In $dumpoff, whose x means only that nothing is recorded.
	value           []byte
}

// letterLevels holds the level that each letter stands for. The letters besides 0, 1, x and z are VHDL's.
var letterLevels = func() (all [256]struct {
	level level
	valid bool
}) {
	for l, letters := range [...]string{low: "0lL", high: "1hH", floating: "zZ", unknown: "xXuUwW-"} {
		for _, letter := range letters {
			all[letter].level, all[letter].valid = level(l), true
		}
	}
	return all
}()

func levelOf(letter byte) (l level, ok bool) {
	return letterLevels[letter].level, letterLevels[letter].valid
}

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
		err = v.readWord(b, word)
		switch {
		case err == nil:
		case !v.endedMidToken && !errors.Is(err, io.EOF):
			b.drop()
			return v.errorf("%v", err)
		default:
			if !isTime {
				b.drop()
			}
			b.advance(b.now)
			return v.cutOffInLine()
		}
	}
	return nil
}

func (v *vcdBody) end(b *board) error {
	b.advance(b.now)
	switch {
	case v.breaks < v.line:
		return v.cutOffInLine()
	case v.endsWithTime && v.valuesSinceTime:
		return cutOff("it lacks the time with which its writer ends a file")
	}
	return io.EOF
}

// readWord acts on a time, a command or a value change, of which word is the start.
func (v *vcdBody) readWord(b *board, word []byte) error {
	first := word[0]
	_, isLevel := levelOf(first)
	switch {
	case first == '#':
		return v.advance(b, word)
	case isLevel && len(word) > 1:
		return v.change(b, word[:1], word[1:])
	case first == '$':
		return v.command(b, string(word))
	case isLevel: // Some writers put a space here too.
		v.value = append(v.value[:0], first)
	case first == 'b' || first == 'B':
		v.value = append(v.value[:0], word[1:]...)
	case strings.IndexByte("rRsS", first) >= 0: // A real or a string, which is no wire.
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
		v.dumpOff = false
	case "$dumpoff":
		v.dumpOff = true
		b.forget()
	default:
		_, err := section(v.scanner)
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
	v.valuesSinceTime = false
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
	v.valuesSinceTime = true
	if err != nil || v.dumpOff {
		return err
	}
	if len(value) == 0 {
		return errors.New("a vector has no value")
	}
	// A short value is filled out on the left: with its first letter if that is x or z, and otherwise with 0.
	fill := value[0]
	if l, _ := levelOf(fill); l == high {
		fill = '0'
	}
	for bit := range known.width {
		letter := fill
		if i := len(value) - known.width + bit; i >= 0 {
			letter = value[i]
		}
		l, ok := levelOf(letter)
		if !ok {
			return fmt.Errorf("%s is not a value of 0, 1, x and z", spell.Quote(string(value)))
		}
		b.set(known.first+bit, l)
	}
	return nil
}
