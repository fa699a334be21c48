package capture

import (
	"bufio"
	"fmt"
	"io"
	"math/bits"
	"regexp"
	"strconv"

	"github.com/strobe/strobe/engine"
)

// Scope is a link's wires in a VCD.
type Scope struct {
	Name string
	Nets []*engine.Net
	Mode string // Of a cable that never negotiates.
}

// modeComment stands between a link and its mode, which the wires alone may not show.
const modeComment = "has the mode"

// lowerCase is the bit that turns Z and X into z and x, and leaves 0 and 1 as they are.
const lowerCase = 0x20

// notInName matches what a reader would take for a keyword, an escape, an index or the end of a name.
var notInName = regexp.MustCompile(`[^!-~]|[$\\\[\]]`)

// VCD streams wires as they change, in nanoseconds. Of several changes of a wire within one nanosecond it keeps
// the last.
type VCD struct {
	out     *bufio.Writer
	nets    []*vcdNet
	ns      int64 // The instant being gathered.
	written int64 // The last instant written, or -1.
	line    []byte
}

type vcdNet struct {
	ids          []string
	now, written engine.Levels
}

// NewVCD writes the header, and starts watching the nets. Call it before any time has passed.
func NewVCD(w io.Writer, version string, scopes []Scope) *VCD {
	v := &VCD{out: bufio.NewWriterSize(w, 1<<16), written: -1}
	v.printf("$version Strobe %s $end\n$timescale 1 ns $end\n", version)
	for _, scope := range scopes {
		if scope.Mode != "" {
			v.printf("$comment %s %s %s $end\n", scope.Name, modeComment, scope.Mode)
		}
	}
	wires := 0
	for _, scope := range scopes {
		v.printf("$scope module %s $end\n", scope.Name)
		for _, net := range scope.Nets {
			n := &vcdNet{now: net.Levels()}
			for _, name := range net.Wires {
				n.ids = append(n.ids, identifier(wires))
				v.printf("$var wire 1 %s %s $end\n", identifier(wires), notInName.ReplaceAllString(name, "_"))
				wires++
			}
			net.Watch(func(at engine.Time, l engine.Levels) {
				if ns := at.Nanoseconds(); ns != v.ns {
					v.flush()
					v.ns = ns
				}
				n.now = l
			})
			v.nets = append(v.nets, n)
		}
		v.printf("$upscope $end\n")
	}
	v.printf("$enddefinitions $end\n")
	return v
}

// identifier is the nth short code. It leaves out $ and #, which some readers take for keywords and times.
func identifier(n int) string {
	const first, count = '%', '~' - '%' + 1
	id := string(rune(first + n%count))
	if n >= count {
		return id + identifier(n/count-1)
	}
	return id
}

// printf leaves errors to the writer, which keeps the first for Close.
func (v *VCD) printf(format string, args ...any) { _, _ = fmt.Fprintf(v.out, format, args...) }

func (v *VCD) flush() {
	line := append(strconv.AppendInt(append(v.line[:0], '#'), v.ns, 10), '\n')
	bare := len(line)
	for _, n := range v.nets {
		changed := n.now.Changed(n.written)
		if v.written < 0 {
			changed = 1<<len(n.ids) - 1
		}
		for ; changed != 0; changed &= changed - 1 {
			i := bits.TrailingZeros64(changed)
			line = append(line, n.now.Symbol(1<<i)|lowerCase)
			line = append(line, n.ids[i]...)
			line = append(line, '\n')
		}
		n.written = n.now
	}
	v.line = line
	if len(line) > bare || v.written < 0 {
		v.written = v.ns
		_, _ = v.out.Write(line)
	}
}

// Close ends the file with a time after its last change, which readers need in order to show that change.
func (v *VCD) Close(end engine.Time) error {
	v.flush()
	v.printf("#%d\n", max(end.Nanoseconds(), v.written+1))
	return v.out.Flush()
}
