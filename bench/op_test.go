package bench_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts"
)

// facts is all that a bench says, in no particular order.
func facts(b *bench.Bench) []string {
	all := []string{fmt.Sprint(b.Title, b.Until, b.Patience)}
	for _, p := range b.Parts {
		all = append(all, fmt.Sprint(p.Name, p.Type.Name, p.Pos, p.Settings))
	}
	for _, l := range b.Links {
		for _, e := range l.Ends {
			all = append(all, fmt.Sprint(l.Name, l.Length, e))
		}
	}
	for _, a := range b.Actions {
		all = append(all, fmt.Sprint(a))
	}
	for _, n := range b.Notes {
		all = append(all, fmt.Sprint(n))
	}
	slices.Sort(all)
	return all
}

func pick[T any](random *rand.Rand, items ...T) T { return items[random.IntN(len(items))] }

func anyEnd(random *rand.Rand, b *bench.Bench) bench.End {
	p := pick(random, b.Parts...)
	for len(p.Type.Ports) == 0 { // A lamp or a button.
		p = pick(random, b.Parts...)
	}
	return bench.End{Part: p, Port: pick(random, p.Type.Ports...)}
}

// anyEdit is an edit that may well be refused.
func anyEdit(random *rand.Rand, b *bench.Bench) []bench.Op {
	if len(b.Parts) < 2 || random.IntN(6) == 0 {
		return []bench.Op{b.Add(pick(random, parts.Builtin...), bench.Pos{random.IntN(900), -5})}
	}
	p := pick(random, b.Parts...)
	awkward := pick(random, "x", "\n", "  y\n", "\t", " \n", "é😀", "#: '\"", "\r\n", "null", "\u2028", "\x00", "\n\n")
	at := random.IntN(len([]rune(p.Script())) + 1)
	link, _ := b.Connect(anyEnd(random, b), anyEnd(random, b))
	note := bench.Note{At: engine.Time(random.IntN(3)), Text: "a" + awkward + "b", Span: engine.Time(random.IntN(2))}
	return pick(random, link, link,
		[]bench.Op{{Kind: bench.OpNote, Note: &bench.Note{At: note.At, Text: note.Text, Part: p.Name}}},
		[]bench.Op{{Kind: bench.OpNote, Note: &bench.Note{At: note.At, Text: note.Text, Link: pick(random, "cable", "isa"), Span: note.Span}}},
		[]bench.Op{{Kind: bench.OpUnnote, Note: new(pick(random, append([]bench.Note{note}, b.Notes...)...))}},
		[]bench.Op{{Kind: bench.OpRemove, Part: p.Name}},
		[]bench.Op{{Kind: bench.OpMove, Part: p.Name, Pos: pick(random, nil, &bench.Pos{1, 2})}},
		[]bench.Op{{Kind: bench.OpSet, Part: p.Name, Key: pick(random, "irq", "modes"), Text: pick(random, "5", "", "[ecp]", "99")}},
		[]bench.Op{{Kind: bench.OpSet, Key: "title", Text: awkward}},
		[]bench.Op{{Kind: bench.OpSet, Link: "cable", Key: "length", Text: "3m"}},
		[]bench.Op{{Kind: bench.OpUnlink, Link: pick(random, "cable", "isa")}},
		[]bench.Op{{Kind: bench.OpSplice, Part: p.Name, At: at, Delete: random.IntN(3), Text: awkward}},
		[]bench.Op{{Kind: bench.OpAct, Action: &bench.Action{At: engine.Time(random.IntN(1e9)), Part: p.Name, Do: "power-off"}}},
	)
}

func TestEveryEditIsTakenBackByItsInverse(t *testing.T) {
	made := map[bench.OpKind]int{}
	for seed := range uint64(8) {
		random, b := rand.New(rand.NewPCG(seed, 2)), benchtest.Parse(t, fixture(t))
		for range 80 {
			ops := anyEdit(random, b)
			next, inverse, err := b.Apply(ops...)
			if err != nil || len(ops) == 0 {
				continue
			}
			made[ops[0].Kind]++
			if op := ops[0]; op.Kind == bench.OpSplice {
				was := []rune(b.Part(op.Part).Script())
				if want := string(was[:op.At]) + op.Text + string(was[op.At+op.Delete:]); next.Part(op.Part).Script() != want {
					t.Fatalf("the script is %q, want %q", next.Part(op.Part).Script(), want)
				}
			}
			back, _, err := next.Apply(inverse...)
			if err != nil || !slices.Equal(facts(back), facts(b)) {
				t.Fatalf("seed %d: %+v is not undone by %+v (%v) on\n%s", seed, ops, inverse, err, b.Source())
			}
			b = next
		}
	}
	const kindsInAnyEdit = 10
	if len(made) != kindsInAnyEdit {
		t.Errorf("only these kinds of op were made: %v", made)
	}
}

func TestAnEditKeepsCommentsAndABadOneChangesNothing(t *testing.T) {
	b := benchtest.Parse(t, fixture(t))
	next, _, err := b.Apply(bench.Op{Kind: bench.OpSet, Part: "lpt1", Key: "irq", Text: "5"})
	if err != nil || strings.Count(next.Source(), "#") != 2 || next.Part("lpt1").Settings.Int("irq") != 5 {
		t.Fatalf("%v\n%s", err, next.Source())
	}
	if _, _, err := b.Apply(bench.Op{Kind: bench.OpRemove, Part: "printer"}, bench.Op{Kind: bench.OpSet, Part: "lpt1", Key: "irq", Text: "2"}); err == nil {
		t.Error("IRQ 2 was accepted")
	}
	if again, _, _ := b.Apply(); !slices.Equal(facts(again), facts(benchtest.Parse(t, fixture(t)))) {
		t.Errorf("the refused edit left its mark:\n%s", again.Source())
	}
}
