package panels

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
)

// This file reads a processor's memory for the inspector.

const (
	memoryRow, memoryPage = 8, 128
	maxRegions            = 64
)

// Memory is a page of the selected processor's memory at the playhead.
type Memory struct {
	Address int             `json:"address"`
	Cells   []follow.Cell   `json:"cells"`
	Regions []follow.Region `json:"regions"`
}

// ParseAddress reads an address in memory. Bare digits are hex, as in the dump.
func ParseAddress(text string) (int, error) {
	n, ok := spell.Integer("0x" + strings.TrimSpace(text))
	if !ok {
		n, ok = spell.Integer(text)
	}
	if !ok || n < 0 || n >= processor.MemorySize {
		return 0, fmt.Errorf("%s is not an address from 0 to %X, in hex", spell.Quote(text), processor.MemorySize-1)
	}
	return int(n), nil
}

// Memory reads the page that starts with an address's row, or for a negative one with the first that is written.
func (pn *Panels) Memory(address int) Memory {
	regions := pn.Selection.Tracer().Regions(pn.Selection.Primary.Part)
	if address < 0 && len(regions) > 0 {
		address = regions[0].Address
	}
	address = min(max(address, 0), processor.MemorySize-memoryPage) &^ (memoryRow - 1)
	at := pn.Player.Shown()
	cells := pn.Selection.Tracer().Memory(pn.Selection.Primary.Part, address, memoryPage, at, at-pn.freshSince())
	return Memory{address, append([]follow.Cell{}, cells...), append([]follow.Region{}, regions[:min(len(regions), maxRegions)]...)}
}
