package capture

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// TransferTable streams transfers as CSV, a row for each byte.
type TransferTable struct {
	// From and To, if not 0, keep the table to the transfers between them, both included.
	From, To engine.Time

	out *csv.Writer
}

// NewTransferTable writes the heading.
func NewTransferTable(w io.Writer) *TransferTable {
	t := &TransferTable{out: csv.NewWriter(w)}
	t.write("ns", "link", "mode", "dir", "what", "byte", "hex", "char", "end")
	return t
}

// write leaves errors to the writer, which keeps the first for Flush.
func (t *TransferTable) write(cells ...string) { _ = t.out.Write(cells) }

// Add writes a row.
func (t *TransferTable) Add(x bus.Transfer) {
	if x.At < t.From || t.To > 0 && x.At > t.To {
		return
	}
	var char, end string
	if x.What == "data" && ' ' <= x.Byte && x.Byte <= '~' {
		char = string(rune(x.Byte))
	}
	if x.End {
		end = "true"
	}
	t.write(strconv.FormatInt(x.At.Nanoseconds(), 10), escapeFormula(x.Link), x.Mode, x.Dir, x.What,
		strconv.Itoa(int(x.Byte)), fmt.Sprintf("0x%02X", x.Byte), escapeFormula(char), end)
}

// escapeFormula keeps a spreadsheet from taking a text for a formula.
func escapeFormula(text string) string {
	if strings.IndexAny(text, "=+-@\t\r") == 0 {
		return "'" + text
	}
	return text
}

// Flush writes what is still held.
func (t *TransferTable) Flush() error {
	t.out.Flush()
	return t.out.Error()
}
