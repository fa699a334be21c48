package diagnose_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

var full = flag.Bool("full", false, "run every mutant and many more random benches, and not a seeded sample")

var only = flag.String("mutants", "", "run only the mutants whose description contains this")

// mutant is a subject with one step changed.
type mutant struct {
	subject
	what         string
	part, script string
	line         int
	// names is the mutated register with the fields of the changed bits, or the wires of the changed steps.
	names []string
}

var (
	registerWrite = regexp.MustCompile(`^(\s*)outb\((\w+), (\w+)\) # (\w+)$`)
	pinStep       = regexp.MustCompile(`^(\s*)[^"]*"(\w+)".* # step$`)
)

// controlWires is the wire that each of dcr's low bits drives (ECP standard, Table 11).
var controlWires = [8]string{"nStrobe", "nAutoFd", "nInit", "nSelectIn"}

func mutantsOf(t *testing.T, s subject) (all []mutant) {
	b := benchtest.Parse(t, s.source)
	for _, p := range b.Parts {
		if !p.Scripted() {
			continue
		}
		lines := strings.Split(p.Script(), "\n")
		for i, line := range lines {
			add := func(what string, names []string, replaced int, with ...string) {
				script := strings.Join(slices.Concat(lines[:i], with, lines[i+replaced:]), "\n")
				all = append(all, mutant{s, fmt.Sprintf("%s: %s %s", s.name, what, strings.TrimSpace(line)), p.Name, script, i + 1, names})
			}
			if m := registerWrite.FindStringSubmatch(line); m != nil {
				value, _ := strconv.ParseUint(m[3], 0, 8)
				dropped := append([]string{m[4]}, namesOfValue(b, m[4], value, 0xFF)...)
				if m[4] == "dcr" {
					dropped = append(dropped, changedControlWires(lines[:i], value)...)
				}
				add("drop", dropped, 1, m[1]+"pass")
				for bit := range 8 {
					add(fmt.Sprint("flip bit ", bit, " of"), append(namesOfBit(b, m[4], bit), namesOfValue(b, m[4], value, 1<<bit)...), 1, fmt.Sprintf("%soutb(%s, %d)", m[1], m[2], value^1<<bit))
				}
			} else if m := pinStep.FindStringSubmatch(line); m != nil {
				add("drop", m[2:], 1, m[1]+"pass")
				add("delay", m[2:], 1, m[1]+"delay(20 * US); "+strings.TrimSpace(line))
				// The next step may lie beyond a pause.
				for j := i + 1; j < len(lines) && strings.HasPrefix(lines[j], m[1]) && !strings.HasSuffix(lines[j], ":"); j++ {
					if next := pinStep.FindStringSubmatch(lines[j]); next != nil {
						add("swap with the next", []string{m[2], next[2]}, j-i+1, slices.Concat(lines[j:j+1], lines[i+1:j], lines[i:i+1])...)
						break
					}
				}
			}
		}
	}
	return all
}

// changedControlWires lists the wires that a write to dcr changes, after some lines.
func changedControlWires(before []string, value uint64) (wires []string) {
	was := uint64(0x0C) // After reset.
	for _, line := range before {
		if m := registerWrite.FindStringSubmatch(line); m != nil && m[4] == "dcr" {
			was, _ = strconv.ParseUint(m[3], 0, 8)
		}
	}
	for bit, wire := range controlWires[:4] {
		if (was^value)>>bit&1 != 0 {
			wires = append(wires, wire)
		}
	}
	return wires
}

func namesOfBit(b *bench.Bench, register string, bit int) []string {
	names := []string{register}
	if register == "dcr" && controlWires[bit] != "" {
		names = append(names, controlWires[bit])
	}
	for _, p := range b.Parts {
		for _, r := range p.Type.Registers {
			for _, f := range r.Fields {
				// A field such as "mode" or "A" is too common a word to count as named.
				if r.Name == register && f.Mask>>bit&1 != 0 && len(f.Name) > 2 && f.Name != "mode" {
					names = append(names, f.Name)
				}
			}
		}
	}
	return names
}

// namesOfValue lists the data sheet's names for the commands in a value, such as rhdf, in the fields of a mask.
func namesOfValue(b *bench.Bench, register string, value uint64, mask uint16) (names []string) {
	for _, p := range b.Parts {
		for _, r := range p.Type.Registers {
			for _, f := range r.Fields {
				if n := f.Get(uint16(value)); r.Name == register && f.Name == "aux" && f.In(mask) && n < len(f.Values) {
					names = append(names, f.Values[n])
				}
			}
		}
	}
	return names
}

// isNamedBy reports whether a warning or an error names the mutated register, field, line or wire. A script's own
// failure does not count, nor does a register that is named only as the one that a script polls.
func (m mutant) isNamedBy(f engine.Finding) bool {
	if f.Severity == engine.Note || f.Rule == "script" {
		return false
	}
	causes := f.Causes
	if causes == nil {
		causes = []engine.Cause{{Text: f.Text, Wires: f.Wires}}
	}
	for i, c := range causes {
		if i > 0 && c.Part == m.part && c.Line == m.line {
			return true
		}
		if f.Rule == "stall" && i == 0 {
			continue
		}
		for _, name := range m.names {
			pattern := `\b` + name + `\b`
			if name == "data" { // The one write to it that is mutated is the request of a negotiation.
				pattern = `the request 0x`
			}
			if regexp.MustCompile(pattern).MatchString(c.Text) {
				return true
			}
		}
	}
	return false
}

func delivered(o *benchtest.Outcome) string {
	if dev := o.Bench.Part("dev"); dev != nil && dev.Type.Name == "printer" {
		return string(o.Printed("dev"))
	}
	return strings.ReplaceAll(o.Log(), "\n", "")
}

// allMutants checks that each subject works, and lists their mutants.
func allMutants(t *testing.T) (all []mutant) {
	for _, s := range subjects {
		o := benchtest.Run(t, s.source)
		if findings := o.Sim.Journal.Findings; o.Status != run.Done || delivered(o) != s.want || len(findings) > 0 {
			t.Errorf("%s delivers %q unmutated, and ends %s with%s", s.name, delivered(o), o.Status, textsOf(findings))
			continue
		}
		all = append(all, mutantsOf(t, s)...)
	}
	return all
}

func textsOf(findings []engine.Finding) string {
	return strings.Join(spell.Names(findings, func(f engine.Finding) string { return "\n\t" + f.Rule + ": " + f.Text }), "")
}

// With -full -v this prints the figures of docs/testing.md, the misses, and the warnings on harmless mutants.
func TestMutantsThatDoHarmAreNamed(t *testing.T) {
	all := slices.DeleteFunc(allMutants(t), func(m mutant) bool { return !strings.Contains(m.what, *only) })
	if !*full {
		rand.New(rand.NewPCG(1284, 488)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		all = all[:len(all)/6]
	}
	var harmful, named, silent, warned int
	for _, m := range all {
		o := benchtest.Run(t, m.source, m.part, m.script)
		findings := alarming(o.Sim.Journal.Findings)
		switch {
		case o.Status == run.Done && delivered(o) == m.want:
			if len(findings) > 0 {
				warned++
				t.Logf("harmless, with a finding: %s%s", m.what, textsOf(findings))
			}
			continue
		case slices.ContainsFunc(findings, m.isNamedBy):
			named++
			if *only != "" {
				t.Logf("named: %s%s", m.what, textsOf(findings))
			}
		default:
			silent += int(part.Flag(len(findings) == 0))
			t.Logf("missed: %s%s", m.what, textsOf(findings))
		}
		harmful++
	}
	t.Logf("%d mutants: %d do harm, of which %d are named and %d draw no finding; %d of the %d harmless ones draw one",
		len(all), harmful, named, silent, warned, len(all)-harmful)
	percent := 90
	if !*full {
		percent = 80 // A sample has about 80 harmful mutants, so one or two more misses are chance.
	}
	if harmful < len(all)/5 || 100*named < percent*harmful {
		t.Errorf("%d of %d harmful mutants are named, and it should be %d%%", named, harmful, percent)
	}
}
