package owndata

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/visasim"
	"github.com/strobe/strobe/parts/custom"
	"github.com/strobe/strobe/parts/part"
)

// planInstrument adds an instrument, right of the other parts, that is the definition's first device.
func (d Drop) planInstrument(b *bench.Bench) (ops []bench.Op, outcome string, err error) {
	const widestPart, highestAddress = 360, 30
	file, err := visasim.Read(d.File.Data)
	if err != nil {
		return nil, "", err
	}
	var pos bench.Pos
	for _, p := range b.Parts {
		if p.Pos != nil && p.Pos[0]+widestPart > pos[0] {
			pos = bench.Pos{p.Pos[0] + widestPart, p.Pos[1]}
		}
	}
	add, device := b.Add(custom.Type, pos), file.Names()[0]
	set := func(key, text string) bench.Op {
		return bench.Op{Kind: bench.OpSet, Part: add.Part, Key: key, Text: text}
	}
	ops = []bench.Op{add, set(custom.ParamDevice, device), set(custom.ParamDefinition, d.File.Name)}
	if address := file.Address(device); address > 0 && address <= highestAddress {
		ops = slices.Insert(ops, 1, set(part.ParamAddress, strconv.Itoa(address)))
	}
	return ops, fmt.Sprintf("%s is %q of %s.", add.Part, device, d.File.Name), nil
}
