package capture

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

const (
	widestVector = 64 // Wider ones are passed over.
	deepestScope = 256
	longestName  = 1024
	sectionWords = 64 // Of a longer section only the start is kept.
)

var vcdKeyword = regexp.MustCompile(`(?m)(^|\r)\s*\$(date|version|comment|timescale|scope|var)\s`)

func looksLikeVCD(start []byte) bool { return vcdKeyword.Match(start[:min(len(start), 4096)]) }

// variable holds the signals of one identifier, leftmost bit first. A variable that cannot be wires has a width of 0.
type variable struct{ first, width int }

// vcdHeader is the state of reading the declarations.
type vcdHeader struct {
	*vcdBody
	*header
	scopes []string // The path of each open scope.
}

func openVCD(t *scanner, h *header) (format, error) {
	v := vcdHeader{vcdBody: &vcdBody{scanner: t, variables: map[string]*variable{}}, header: h, scopes: []string{""}}
	for {
		word, err := t.word()
		keyword := string(word)
		var words []string
		if strings.HasPrefix(keyword, "$") && keyword != "$end" { // Anything else is a title or a tool's chatter.
			words, err = section(t)
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil, t.errorf("the VCD ends before $enddefinitions, so it holds no samples")
		case err != nil:
			return nil, err
		case t.offset() > maxHeaderBytes:
			return nil, t.errorf("the VCD's header is over the limit of %d MiB", maxHeaderBytes>>20)
		case keyword == "$enddefinitions":
			v.finish()
			return v.vcdBody, nil
		}
		if err := v.declare(keyword, words); err != nil {
			return nil, t.errorf("%s: %v", keyword, err)
		}
	}
}

// section reads the words up to $end.
func section(t *scanner) (words []string, err error) {
	for start := t.offset(); t.offset()-start < maxHeaderBytes; {
		word, err := t.word()
		if err != nil || string(word) == "$end" {
			return words, err
		}
		if len(words) < sectionWords {
			words = append(words, string(word[:min(len(word), longestName)]))
		}
	}
	return nil, t.errorf("no $end has come in %d MiB", maxHeaderBytes>>20)
}

var femtoseconds = map[string]int64{"fs": 1, "ps": 1e3, "ns": 1e6, "us": 1e9, "µs": 1e9, "μs": 1e9, "ms": 1e12, "s": 1e15, "sec": 1e15}

func (v *vcdHeader) declare(keyword string, words []string) error {
	all := strings.Join(words, " ")
	switch keyword {
	case "$version":
		v.writer = all
	case "$comment":
		if link, mode, ok := strings.Cut(all, " "+modeComment+" "); ok && len(v.modes) < maxLinks {
			if v.modes == nil {
				v.modes = map[string]string{}
			}
			v.modes[link] = mode
		}
		v.noteRate(all)
	case "$timescale":
		tick, ok := spell.Quantity(strings.Replace(all, ",", ".", 1), femtoseconds)
		if !ok || tick <= 0 {
			return fmt.Errorf("%s is not a time, such as 1 ns", spell.Quote(all))
		}
		v.femtoseconds = uint64(tick)
	case "$scope":
		path := strings.TrimPrefix(v.scope()+"."+strings.Join(words[min(1, len(words)):], " "), ".")
		if len(v.scopes) > deepestScope || len(path) > 4*longestName {
			return errors.New("the scopes nest too deeply")
		}
		v.scopes = append(v.scopes, path)
	case "$upscope":
		v.scopes = v.scopes[:max(len(v.scopes)-1, 1)]
	case "$var":
		return v.declareVariable(words)
	}
	return nil
}

func (v *vcdHeader) scope() string { return v.scopes[len(v.scopes)-1] }

var bitRange = regexp.MustCompile(`^(.*?) ?\[ ?(-?\d{1,9}) ?: ?(-?\d{1,9}) ?\]$`)

func (v *vcdHeader) declareVariable(words []string) error {
	if len(words) < 4 {
		return errors.New("it needs a type, a width, an identifier and a name")
	}
	kind, id, name := words[0], words[2], strings.TrimPrefix(strings.Join(words[3:], " "), `\`)
	width, err := strconv.Atoi(words[1])
	if err != nil || width < 0 {
		return fmt.Errorf("%s is not a width", spell.Quote(words[1]))
	}
	if width > widestVector || slices.Contains([]string{"real", "realtime", "string", "event", "parameter"}, kind) {
		width = 0
	}
	known := v.variables[id]
	if known == nil {
		known = &variable{v.signals, width}
		v.variables[id] = known
		v.signals += width
	}
	if max(len(v.channels)+width, len(v.variables)) > maxChannels {
		return fmt.Errorf("the file is over the limit of %s bits of signals; dump fewer", spell.Count(maxChannels))
	}
	if len(name) > longestName/4 { // No wire is named so, and each bit would hold a copy.
		return nil
	}
	left, step := width-1, -1
	m := bitRange.FindStringSubmatch(name)
	if m != nil {
		name = m[1]
		left, _ = strconv.Atoi(m[2])
		if right, _ := strconv.Atoi(m[3]); right > left {
			step = 1
		}
	}
	for bit := range min(width, known.width) {
		c := channel{v.scope(), strings.Replace(name, " [", "[", 1), known.first + bit}
		if width > 1 {
			c.name = fmt.Sprintf("%s[%d]", name, left+step*bit)
		}
		v.channels = append(v.channels, c)
	}
	return nil
}

func (v *vcdHeader) finish() {
	switch {
	case v.femtoseconds != 0:
	case v.rate != 0:
		v.femtoseconds = uint64(1e15 / v.rate)
	default:
		v.femtoseconds, v.untimed = 1e6, true
	}
	v.tick = engine.Time(v.femtoseconds / 1000)
	v.endsWithTime = v.isOurs() || strings.HasPrefix(v.writer, "libsigrok")
	for id, known := range v.variables {
		if len(id) == 1 {
			v.short[id[0]] = known
		}
	}
}
