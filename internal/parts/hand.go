package parts

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/internal/bus/cpu"
	"github.com/strobe/strobe/internal/parts/ecpport"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/parts/pc"
)

// Width is the bytes that a write of a register holds. Its error says why the register cannot be written.
func Width(t *part.Type, s part.Settings, r *part.Register) (int, error) {
	at := address(s, r)
	switch {
	case r.Access == part.ReadOnly:
		return 0, fmt.Errorf("%s is read-only", r.Name)
	case !slices.ContainsFunc(t.Windows(s), cpu.Window{First: at, Last: at}.Overlaps):
		return 0, fmt.Errorf("with these settings the %s has no %s", t.Title, r.Name)
	case r.Wide:
		return 2, nil
	case t == ecpport.Type:
		return ecpport.Width(s, r), nil
	}
	return 1, nil
}

// Writes is the bus cycles that put a value in a register.
func Writes(t *part.Type, s part.Settings, r *part.Register, value int64) ([]cpu.Access, error) {
	size, err := Width(t, s, r)
	switch most := int64(1)<<(8*size) - 1; {
	case err != nil:
		return nil, err
	case value < 0 || value > most:
		return nil, fmt.Errorf("%s holds 0 to 0x%X, not %#x", r.Name, most, value)
	case t == pc.Type:
		return pc.Writes(r, uint32(value))
	}
	return []cpu.Access{{Strobe: cpu.NWR, Address: address(s, r), Size: size, Data: uint32(value)}}, nil
}

func address(s part.Settings, r *part.Register) uint16 {
	return uint16(s[part.ParamBase].Int) + r.Offset
}
