package manual

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/strobe/strobe/parts"
)

// PartTables is the Markdown that a part's page takes from its declaration.
func PartTables(d parts.Description) string {
	return table("## Ports", []string{"port", "what it is"}, itemRows(d.Ports)) +
		table("## Settings", []string{"setting", "default", "range", "what it is"}, settingRows(d.Params)) +
		table("## Actions", []string{"action", "what it does"}, itemRows(d.Actions)) +
		table("## Registers", []string{"register", "offset", "access", "at power-on", "what it is", "source"}, registerRows(d.Registers)) +
		table("### Bits", []string{"register", "bits", "field", "meaning"}, fieldRows(d.Registers))
}

// FunctionTable is the Markdown that lists what the scripts of some parts can call. Functions that the same types of
// part have share a table.
func FunctionTable(types ...parts.Description) string {
	var functions []parts.Item
	owners := map[string][]string{}
	for _, d := range types {
		for _, f := range d.Functions {
			if owners[f.Name] == nil {
				functions = append(functions, f)
			}
			owners[f.Name] = append(owners[f.Name], code(d.Type))
		}
	}
	if len(functions) == 0 {
		return ""
	}
	var headings []string
	groups := map[string][]parts.Item{}
	for _, f := range functions {
		heading := "### On " + strings.Join(owners[f.Name], ", ")
		if groups[heading] == nil {
			headings = append(headings, heading)
		}
		groups[heading] = append(groups[heading], f)
	}
	text := "## Functions\n\n"
	for _, heading := range headings {
		text += table(heading, []string{"function", "what it does"}, itemRows(groups[heading]))
	}
	return text
}

// generatedPage is the page of a part that has no Markdown file.
func generatedPage(d parts.Description) []byte {
	return fmt.Appendf(nil, "# %s\n\n%s\n\n%s%s", code(d.Type), d.Summary, PartTables(d), FunctionTable(d))
}

// table writes a Markdown table under a heading, or nothing if it has no rows.
func table(heading string, columns []string, rows [][]string) string {
	if len(rows) == 0 {
		return ""
	}
	text := heading + "\n\n"
	for _, row := range slices.Concat([][]string{columns, slices.Repeat([]string{"---"}, len(columns))}, rows) {
		for _, cell := range row {
			text += "| " + escapeCell(cell) + " "
		}
		text += "|\n"
	}
	return text + "\n"
}

// escapeCell keeps a cell's bars and asterisks as text. Within backquotes an asterisk is text already, and a backslash
// before it would show.
func escapeCell(cell string) string {
	pieces := strings.Split(strings.ReplaceAll(cell, "|", `\|`), "`")
	for outside := 0; outside < len(pieces); outside += 2 {
		pieces[outside] = strings.ReplaceAll(pieces[outside], "*", `\*`)
	}
	return strings.Join(pieces, "`")
}

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}

func itemRows(items []parts.Item) (rows [][]string) {
	for _, item := range items {
		rows = append(rows, []string{code(item.Name), item.Doc})
	}
	return rows
}

func settingRows(params []parts.Param) (rows [][]string) {
	for _, p := range params {
		initial := code(p.Default)
		if p.OnPC != "" {
			initial += "; " + code(p.OnPC) + " on a `pc`"
		}
		rows = append(rows, []string{code(p.Name), initial, p.Range, p.Doc})
	}
	return rows
}

func registerRows(registers []parts.Register) (rows [][]string) {
	for _, r := range registers {
		rows = append(rows, []string{
			code(r.Name), fmt.Sprintf("0x%02X", r.Offset), string(r.Access), fmt.Sprintf("0x%0*X", r.Bits/4, r.Reset), r.Doc, r.Section,
		})
	}
	return rows
}

// fieldRows lists registers that have the same fields together.
func fieldRows(registers []parts.Register) (rows [][]string) {
	first := map[string]int{} // The row at which each set of fields begins.
	for _, r := range registers {
		own := bitRows(r.Fields)
		if i, seen := first[fmt.Sprint(own)]; seen {
			rows[i][0] += ", " + code(r.Name)
		} else if len(own) > 0 {
			first[fmt.Sprint(own)] = len(rows)
			own[0][0] = code(r.Name)
			rows = append(rows, own...)
		}
	}
	return rows
}

// bitRows makes a row for each field. Adjacent fields with the same description share a row.
func bitRows(fields []parts.Field) (rows [][]string) {
	for len(fields) > 0 {
		f, n := fields[0], 1
		for n < len(fields) && fields[n].Doc == f.Doc {
			n++
		}
		name, doc := code(f.Name), f.Doc
		if n > 1 {
			name += " to " + code(fields[n-1].Name)
		}
		span := fmt.Sprint(bits.Len16(f.Mask) - 1)
		if low := fmt.Sprint(bits.TrailingZeros16(fields[n-1].Mask)); low != span {
			span += ":" + low
		}
		var values []string
		for value, name := range f.Values {
			if name != "" {
				values = append(values, fmt.Sprint(value, " ", code(name)))
			}
		}
		if values != nil {
			doc += " Values: " + strings.Join(values, ", ") + "."
		}
		rows = append(rows, []string{"", span, name, doc})
		fields = fields[n:]
	}
	return rows
}
