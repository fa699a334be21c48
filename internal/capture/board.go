package capture

import "github.com/strobe/strobe/engine"

// level is a signal's state: bit 0 is its bit of [engine.Levels.Ones], and bit 1 of Unknown.
type level uint8

const (
	low      level = 0b00
	high     level = 0b01
	floating level = 0b10
	unknown  level = 0b11
)

func levelOn(wire uint64, all engine.Levels) (l level) {
	if all.Ones&wire != 0 {
		l |= high
	}
	if all.Unknown&wire != 0 {
		l |= floating
	}
	return l
}

// route takes a signal to one wire.
type route struct {
	link     int
	wire     uint64
	inverted bool
}

// board is the patch panel between a file's signals and the links' wires. It gathers each instant's changes into one.
type board struct {
	routes          [][]route       // By signal.
	levels, emitted []engine.Levels // By link: the levels now, and as of the last change.
	changes         []Change
	now             engine.Time
	touched         bool // A signal has been set at the present instant.
	started         bool
	wired           []uint64 // By link.
	lenient         bool     // A cell that is no level reads as unknown, and is no fault.
}

func (b *board) connect(links []*Link, signals int) {
	b.routes = make([][]route, signals)
	b.levels, b.emitted = make([]engine.Levels, len(links)), make([]engine.Levels, len(links))
	for i, l := range links {
		b.wired = append(b.wired, l.wired())
		for _, p := range l.probes {
			b.routes[p.signal] = append(b.routes[p.signal], route{i, p.wire, p.inverted})
			b.levels[i].Unknown |= p.wire
		}
	}
}

func (b *board) set(signal int, to level) {
	for _, r := range b.routes[signal] {
		l, v := &b.levels[r.link], to
		if r.inverted && v <= high {
			v ^= high
		}
		l.Ones = l.Ones&^r.wire | r.wire*uint64(v&1)
		l.Unknown = l.Unknown&^r.wire | r.wire*uint64(v>>1)
		b.touched = true
	}
}

// advance closes the present instant, and moves on to a later one.
func (b *board) advance(to engine.Time) {
	if b.touched {
		at := b.now
		if !b.started {
			at = 0
		}
		for i, l := range b.levels {
			if l != b.emitted[i] || !b.started {
				change := Change{At: at, Link: i, Levels: l}
				if b.started && l.Ones&l.Unknown == b.wired[i] {
					change.Blank = NotRecorded
				}
				b.changes = append(b.changes, change)
				b.emitted[i] = l
			}
		}
		b.touched, b.started = false, true
	}
	b.now = to
}

// forget makes every wire unknown.
func (b *board) forget() {
	for i, wires := range b.wired {
		b.levels[i] = engine.Levels{Ones: wires, Unknown: wires}
	}
	b.touched = true
}

// drop discards what has been set at the present instant, which the file has not finished.
func (b *board) drop() { b.touched = false }

func (b *board) full() bool { return len(b.changes) >= sliceChanges }
