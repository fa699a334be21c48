package program

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"github.com/strobe/strobe/internal/avr"
)

// function is the code of a function, or one stretch of an inlined one.
type function struct {
	from, to uint32
	name     string
	inlined  bool
	calledAt line // If it is inlined.
}

// line is the source of the code from an address on. Number 0 means that the code has none.
type line struct {
	address uint32
	file    string
	number  int
}

// sortLines puts the end of one function's lines before the start of the next's.
func (p *Program) sortLines() {
	slices.SortStableFunc(p.lines, func(a, b line) int {
		return cmp.Or(cmp.Compare(a.address, b.address), cmp.Compare(min(a.number, 1), min(b.number, 1)))
	})
}

// frame is a place in one function.
type frame struct {
	function string
	line
}

// libraryPaths marks the source files that come with the compiler or the Arduino IDE.
var libraryPaths = []string{"/cores/", "/avr/include/", "/libgcc/", "/avr-libc/", "/avr/libraries/"}

func (f frame) isUserCode() bool {
	path := strings.ReplaceAll(f.file, `\`, "/")
	return f.number > 0 && !slices.ContainsFunc(libraryPaths, func(mark string) bool { return strings.Contains(path, mark) })
}

func (f frame) String() string {
	where := fmt.Sprintf("0x%04X", f.address)
	if f.number > 0 {
		where = fmt.Sprintf("%s:%d", printable(f.file[strings.LastIndexAny(f.file, `/\`)+1:]), f.number)
	}
	if f.function == "" {
		return "the code at " + where
	}
	return f.function + " (" + where + ")"
}

// frames returns the functions that an address is in, from the innermost inlined one outwards.
func (p *Program) frames(address uint32) (frames []frame) {
	var at line
	if i := sort.Search(len(p.lines), func(i int) bool { return p.lines[i].address > address }); i > 0 {
		at = p.lines[i-1]
	}
	for _, f := range slices.Backward(p.functions) {
		if address < f.from || address >= f.to {
			continue
		}
		at.address = address
		frames = append(frames, frame{f.name, at})
		if !f.inlined {
			return frames
		}
		at = f.calledAt
	}
	at.address = address
	return append(frames, frame{line: at})
}

// Describe names a place, as in "send_byte (gpib.c:42)". A place in a library is named by the line of the user's that
// led there: "loop (sketch.ino:12), through digitalWrite". Without an ELF file it is "the code at 0x01A4".
func (p *Program) Describe(place avr.Place) string {
	var frames []frame
	for _, address := range place.Addresses() {
		frames = append(frames, p.frames(address)...)
	}
	i := slices.IndexFunc(frames, frame.isUserCode)
	switch {
	case i <= 0:
		return frames[0].String()
	case frames[i-1].function == "":
		return frames[i].String()
	}
	return frames[i].String() + ", through " + frames[i-1].function
}

// plainName turns a symbol into the name that the source has for it.
func plainName(symbol string) string {
	symbol, _, _ = strings.Cut(symbol, ".") // As in "send.constprop.3".
	if digits, isHandler := strings.CutPrefix(symbol, "__vector_"); isHandler {
		if n, err := strconv.Atoi(digits); err == nil && n >= 0 && n < len(avr.Vectors) {
			return avr.Vectors[n] + "_vect"
		}
	}
	return printable(cmp.Or(demangle(symbol), symbol))
}

// demangle returns the name in a C++ symbol, such as "Print::write" for "_ZN5Print5writeEPKc", or nothing.
func demangle(symbol string) string {
	rest, mangled := strings.CutPrefix(symbol, "_Z")
	if !mangled {
		return ""
	}
	nested := strings.HasPrefix(rest, "N")
	rest = strings.TrimLeft(rest, "NKL")
	var names []string
	for len(names) == 0 || nested {
		afterDigits := strings.TrimLeft(rest, "0123456789")
		length, err := strconv.Atoi(rest[:len(rest)-len(afterDigits)])
		if err != nil || length > len(afterDigits) {
			break
		}
		names, rest = append(names, afterDigits[:length]), afterDigits[length:]
	}
	return strings.Join(names, "::")
}

// printable keeps a name from a file fit for one line of a message.
func printable(name string) string {
	const longest = 80
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, name[:min(len(name), longest)])
}
