package gpib

import (
	"math/bits"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// roles holds the talker and the listeners that the commands so far have addressed. Addresses are held plus one, so
// that zero is none.
type roles struct {
	listeners               uint32
	talker, talkerSAD       uint8
	extended, lastSecondary uint8 // The last listener to be given a secondary address, and that address.
	serialPoll              bool
	primary                 byte // The last primary command.
}

func (r *roles) obey(b byte) {
	b &= codeBits
	n := b & addressBits
	if Group(b) == SAD {
		switch {
		case r.primary == UNL || r.primary == UNT:
		case Group(r.primary) == TAD:
			r.talkerSAD = n + 1
		case Group(r.primary) == LAD:
			r.extended, r.lastSecondary = r.primary&addressBits+1, n+1
		}
		return
	}
	r.primary = b
	switch {
	case b == UNL:
		r.listeners, r.extended, r.lastSecondary = 0, 0, 0
	case b == UNT:
		r.talker, r.talkerSAD = 0, 0
	case b == SPE || b == SPD:
		r.serialPoll = b == SPE
	case Group(b) == LAD:
		r.listeners |= 1 << n
	case Group(b) == TAD:
		r.talker, r.talkerSAD = n+1, 0
	}
}

func (r *roles) packedTalker() uint64 { return uint64(r.talker) | uint64(r.talkerSAD)<<8 }

// packed returns the roles as an entry of [Decoder.Roles].
func (r *roles) packed() uint64 {
	return r.packedTalker()<<32 | uint64(r.extended)<<48 | uint64(r.lastSecondary)<<56 | uint64(r.listeners)
}

func unpackAddress(v uint64) Address {
	return Address{Primary: int(uint8(v)) - 1, Secondary: int(uint8(v>>8)) - 1}
}

func unpackRoles(v uint64) (talkers, listeners []Address) {
	if talker := unpackAddress(v >> 32); talker.Primary >= 0 {
		talkers = append(talkers, talker)
	}
	for set := uint32(v); set != 0; set &= set - 1 {
		a := Address{Primary: bits.TrailingZeros32(set), Secondary: NoSecondary}
		if extended := unpackAddress(v >> 48); extended.Primary == a.Primary {
			a = extended
		}
		listeners = append(listeners, a)
	}
	return talkers, listeners
}

func rolesText(v uint64) string {
	var clauses []string
	talkers, addressed := unpackRoles(v)
	if talkers != nil {
		clauses = append(clauses, talkers[0].String()+" talks")
	}
	listeners := spell.Names(addressed, Address.String)
	switch {
	case len(listeners) == 1:
		clauses = append(clauses, listeners[0]+" listens")
	case len(listeners) > 1:
		clauses = append(clauses, explain.List(listeners)+" listen")
	case clauses == nil:
		return "nobody is addressed"
	}
	return strings.Join(clauses, ", ")
}

// addressed returns the talker, if there is one, and the listeners that the commands up to a time have addressed.
func (d *Decoder) addressed(at engine.Time) (talkers, listeners []Address) {
	return unpackRoles(d.Roles.At(at))
}
