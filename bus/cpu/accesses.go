package cpu

import (
	"cmp"
	"maps"
	"slices"

	"github.com/strobe/strobe/engine"
)

// Accesses sums up the reads and writes of one address. It is kept as the run goes, so it outlasts the trace.
type Accesses struct {
	Address               uint16
	Reads, Writes         int
	FirstWrite, LastWrite engine.Time
	Written               uint32 // By the last write.
}

func (d *Decoder) account(at engine.Time, c Cycle) {
	if d.recent == nil || d.recent.Address != c.Address() {
		d.recent = d.accesses[c.Address()]
	}
	if d.recent == nil {
		d.recent = &Accesses{Address: c.Address()}
		d.accesses[c.Address()] = d.recent
	}
	a := d.recent
	if c.Kind() == Read {
		a.Reads++
		return
	}
	a.Writes++
	a.FirstWrite, a.LastWrite, a.Written = cmp.Or(a.FirstWrite, at), at, c.Data()
}

// AccessesTo sums up the cycles at one address so far.
func (d *Decoder) AccessesTo(address uint16) Accesses {
	if a := d.accesses[address]; a != nil {
		return *a
	}
	return Accesses{Address: address}
}

// Accesses lists every address that has been read or written so far, in order.
func (d *Decoder) Accesses() (all []Accesses) {
	for _, address := range slices.Sorted(maps.Keys(d.accesses)) {
		all = append(all, *d.accesses[address])
	}
	return all
}
