package session

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/bench"
)

func spliced(text string, ops []bench.Op) string {
	for _, op := range ops {
		letters := []rune(text)
		text = string(letters[:op.At]) + op.Text + string(letters[op.At+op.Delete:])
	}
	return text
}

// drawSplices inserts letters from first up, each once, so that a letter can be followed.
func drawSplices(t *rapid.T, text string, first rune) (ops []bench.Op) {
	for range rapid.IntRange(1, 4).Draw(t, "splices") {
		length := len([]rune(text))
		op := bench.Op{Kind: bench.OpSplice, Part: "pc", At: rapid.IntRange(0, length).Draw(t, "at")}
		op.Delete = rapid.IntRange(0, length-op.At).Draw(t, "delete")
		for range rapid.IntRange(0, 3).Draw(t, "letters") {
			op.Text += string(first)
			first++
		}
		text, ops = spliced(text, []bench.Op{op}), append(ops, op)
	}
	return ops
}

func TestCrossedSplicesMeetAndKeepWhatNeitherDeleted(t *testing.T) {
	const base = "01234567"
	rapid.Check(t, func(t *rapid.T) {
		mine, theirs := drawSplices(t, base, 'α'), drawSplices(t, base, '😀')
		mineAfter, theirsAfter, err := transformer{mineFirst: rapid.Bool().Draw(t, "left")}.transform(mine, theirs)
		if err != nil {
			t.Fatal(err)
		}
		my, their := spliced(base, mine), spliced(base, theirs)
		here, there := spliced(my, theirsAfter), spliced(their, mineAfter)
		if here != there {
			t.Fatalf("I end with %q and they with %q", here, there)
		}
		for _, r := range base + my + their {
			want := !strings.ContainsRune(base, r) || strings.ContainsRune(my, r) && strings.ContainsRune(their, r)
			if strings.ContainsRune(here, r) != want {
				t.Fatalf("%q and %q merge to %q, which is wrong about %q", my, their, here, r)
			}
		}
	})
}

// Transforming counts on this: a bench, through YAML and back, changes a script by just the splice.
func TestABenchKeepsASplicedScriptToTheLetter(t *testing.T) {
	awkward := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
		"a", " ", "\n", "\t", "\r", "#", ": ", "- ", "'", `"`, `\`, "|", "~", "null", "---", "😀", "\x00", "\x1a", "\u0085", "\u2028", "\ufeff",
	}), 0, 4), func(pieces []string) string { return strings.Join(pieces, "") })
	rapid.Check(t, func(t *rapid.T) {
		b, err := bench.Parse("version: 1\nparts:\n  pc: {type: pc} # A comment.\n")
		for want, i := "", 0; i < 6 && err == nil; i++ {
			length := len([]rune(want))
			op := bench.Op{Kind: bench.OpSplice, Part: "pc", At: rapid.IntRange(0, length).Draw(t, "at"), Text: awkward.Draw(t, "text")}
			op.Delete = rapid.IntRange(0, length-op.At).Draw(t, "delete")
			want = spliced(want, []bench.Op{op})
			if b, _, err = b.Apply(op); err == nil && b.Part("pc").Script() != want {
				t.Fatalf("got %q, want %q", b.Part("pc").Script(), want)
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestDiffTurnsOneScriptIntoTheOther(t *testing.T) {
	script := rapid.StringOf(rapid.RuneFrom([]rune("aé\n\n")))
	rapid.Check(t, func(t *rapid.T) {
		was, now := script.Draw(t, "was"), script.Draw(t, "now")
		if got := spliced(was, diff("pc", was, now)); got != now {
			t.Fatalf("got %q", got)
		}
	})
}
