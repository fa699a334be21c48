package uno

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/parts/part"
)

const (
	// maxPlaces bounds the places that are told apart by their callers. Later ones go by their own address.
	maxPlaces = 4096
	// maxMovesSearched is how far back a finding's wire is looked for.
	maxMovesSearched = 256
)

// sources records which place in the program moved each wire.
type sources struct {
	column, moves *engine.Column
	states        map[avr.Place]uint64
}

func newSources(env *part.Env) sources {
	return sources{env.Machine(sourceColumn, []engine.State{{}}), env.Column(movesColumn), map[avr.Place]uint64{}}
}

// sourceState returns the state of the source column that names a place.
func (b *board) sourceState(place avr.Place) uint64 {
	s := &b.sources
	state, known := s.states[place]
	if !known && len(s.states) >= maxPlaces && place != avr.Nowhere {
		place = avr.Place(uint16(place))
		state, known = s.states[place]
	}
	if !known {
		name := "a timer, the USART or a reset"
		if place != avr.Nowhere {
			name = b.program.Describe(place)
		}
		state = uint64(len(s.column.States))
		s.states[place] = state
		s.column.States = append(s.column.States, engine.State{Name: name})
	}
	return state
}

func (b *board) describe(place avr.Place) string {
	state := b.sourceState(place)
	return b.sources.column.States[state].Name
}

func (b *board) recordMove(at engine.Time, wires uint64, place avr.Place) {
	state := b.sourceState(place)
	b.sources.column.Set(at, state)
	b.sources.moves.Add(at, wires<<32|state)
}

// LastMove implements [part.MachineCode].
func (b *board) LastMove(wires []string, at engine.Time) (wire, place string) {
	var wanted uint64
	for _, name := range wires {
		wanted |= b.connector.wires.Mask(name)
	}
	moves := b.sources.moves
	end := moves.Count(at)
	for i := end - 1; i >= max(moves.First(), end-maxMovesSearched); i-- {
		if move := moves.Entry(i).Value; move>>32&wanted != 0 {
			return b.connector.wires.Of(move >> 32 & wanted)[0], b.sources.column.States[uint32(move)].Name
		}
	}
	return "", ""
}
