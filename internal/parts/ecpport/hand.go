package ecpport

import "github.com/strobe/strobe/internal/parts/part"

// Width is the bytes that one write of a register moves: a PWord for the data FIFOs.
func Width(s part.Settings, r *part.Register) int {
	if r == ecpDFifo || r == cFifo || r == tFifo {
		return s.Int("pword")
	}
	return 1
}
