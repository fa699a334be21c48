package parts_test

import (
	"flag"
	"fmt"
	"io/fs"
	"math/bits"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/bench/benchtest"
	"github.com/strobe/strobe/internal/bus/gpib"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/parts"
)

var update = flag.Bool("update", false, "rewrite the generated tables of the manual")

const docs = "../../docs/"

var generated = regexp.MustCompile(`(?s)(<!-- generated from the declarations -->\n).*?(<!-- end generated -->)`)

// checkPage compares a page's generated stretch with what it should be.
func checkPage(t *testing.T, name, want string) {
	page, err := os.ReadFile(docs + name)
	if err != nil {
		t.Fatal(err)
	}
	at := generated.FindSubmatchIndex(page)
	switch {
	case at == nil:
		t.Errorf("docs/%s has no markers for its tables", name)
	case string(page[at[3]:at[4]]) == want:
	case *update:
		if err := os.WriteFile(docs+name, slices.Concat(page[:at[3]], []byte(want), page[at[4]:]), 0o644); err != nil {
			t.Fatal(err)
		}
	default:
		t.Errorf("docs/%s is stale; run: go test ./internal/parts -run Manual -update", name)
	}
}

// table writes a Markdown table under a heading, or nothing if it has no rows.
func table(heading string, columns []string, rows [][]string) string {
	if len(rows) == 0 {
		return ""
	}
	text := heading + "\n\n"
	for _, row := range slices.Concat([][]string{columns, slices.Repeat([]string{"---"}, len(columns))}, rows) {
		for _, cell := range row {
			text += "| " + strings.NewReplacer("|", `\|`, "*", `\*`).Replace(cell) + " "
		}
		text += "|\n"
	}
	return text + "\n"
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
	first := map[string]int{}
	for _, r := range registers {
		own := bitRows(r.Fields)
		if i, seen := first[fmt.Sprint(own)]; seen {
			rows[i][0] += ", " + code(r.Name)
		} else if len(own) > 0 {
			first[fmt.Sprint(own)], own[0][0] = len(rows), code(r.Name)
			rows = append(rows, own...)
		}
	}
	return rows
}

// bitRows gives neighbours that mean the same one row.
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
		rows, fields = append(rows, []string{"", span, name, doc}), fields[n:]
	}
	return rows
}

func TestManualHasEachPartsTables(t *testing.T) {
	for _, d := range parts.DescribeAll() {
		checkPage(t, "parts/"+d.Type+".md",
			table("## Ports", []string{"port", "what it is"}, itemRows(d.Ports))+
				table("## Settings", []string{"setting", "default", "range", "what it is"}, settingRows(d.Params))+
				table("## Actions", []string{"action", "what it does"}, itemRows(d.Actions))+
				table("## Registers", []string{"register", "offset", "access", "at power-on", "what it is", "source"}, registerRows(d.Registers))+
				table("### Bits", []string{"register", "bits", "field", "meaning"}, fieldRows(d.Registers)))
	}
}

func TestManualHasEveryFunction(t *testing.T) {
	var rows [][]string
	for _, d := range parts.DescribeAll() {
		for _, f := range d.Functions {
			if i := slices.IndexFunc(rows, func(row []string) bool { return row[0] == code(f.Name) }); i >= 0 {
				rows[i][1] += ", " + code(d.Type)
			} else {
				rows = append(rows, []string{code(f.Name), code(d.Type), f.Doc})
			}
		}
	}
	checkPage(t, "scripts.md", table("## Functions", []string{"function", "on", "what it does"}, rows))
}

func readPage(t *testing.T, name string) string {
	page, err := os.ReadFile(docs + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func firstBench(t *testing.T, page string) string {
	_, rest, _ := strings.Cut(readPage(t, page), "```yaml\n")
	source, _, _ := strings.Cut(rest, "```")
	return source
}

func TestManualExampleRuns(t *testing.T) {
	same(t, "printed", string(benchtest.Pass(t, firstBench(t, "scripts.md")).Printed("printer")), "Hello\n")
	benchtest.Pass(t, firstBench(t, "gpib.md"))
	if o := benchtest.Run(t, firstBench(t, "parts/pins.md")); !o.Passed() || !slices.Equal(o.Rules(), []string{"t-setup"}) {
		t.Errorf("the example of pins ends %s with %+v", o.Status, o.Sim.Journal.Findings)
	}
}

func TestManualHasEveryRule(t *testing.T) {
	for page, rules := range map[string][]string{"ieee1284.md": ieee1284.RuleNames(), "gpib.md": gpib.RuleNames()} {
		for _, name := range rules {
			if !strings.Contains(readPage(t, page), "| "+code(name)+" |") {
				t.Errorf("docs/%s does not explain %s", page, name)
			}
		}
	}
}

// matches maps what a pattern's group finds, in the files with a suffix below a folder, to a file that has it.
func matches(t *testing.T, folder, suffix, pattern string) map[string]string {
	found, files, re := map[string]string{}, os.DirFS(folder), regexp.MustCompile(pattern)
	err := fs.WalkDir(files, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, suffix) {
			return err
		}
		text, err := fs.ReadFile(files, path)
		for _, m := range re.FindAllSubmatch(text, -1) {
			found[string(m[1])] = path
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestManualNamesOnlyTestsThatExist(t *testing.T) {
	tests := matches(t, "..", "_test.go", `func (Test\w+)\(`)
	for _, suffix := range []string{"ieee1284.md", "gpib.md", "gpib-controller.md", "multimeter.md", "plotter.md"} {
		for name, page := range matches(t, docs, suffix, "`(Test[A-Z0-9]\\w+)`") {
			if tests[name] == "" {
				t.Errorf("docs/%s names %s, which does not exist", page, name)
			}
		}
	}
}
