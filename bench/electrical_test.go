package bench

import (
	"maps"
	"strings"
	"testing"
)

func cableBench(settings string) string {
	return "version: 1\nparts: {a: {type: pins}, b: {type: printer}}\nlinks:\n  cable: {ends: [a.port, b.port], " + settings + "}\n"
}

func TestElectricalSettingsAreReadAsPeopleWriteThem(t *testing.T) {
	b, err := Parse(cableBench("electrical: {Host: Level-1, impedance: 62 Ω, pull_up: 4.7k, supply: 3.3, crosstalk: 7.5%, host_capacitance: 2.2nF}"))
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]int64{"host": 1, "impedance": 62, "pull_up": 4700, "supply": 3_300_000, "crosstalk": 75, "host_capacitance": 2200}
	if got := b.Links[0].Electrical; !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestBadCableHardwareIsRefused(t *testing.T) {
	for settings, want := range map[string]string{
		"electrical: yes":              "must be a mapping",
		"electrical: {impednce: 62}":   `did you mean "impedance"`,
		"electrical: {impedance: 0}":   "from 10 to 1000 ohms",
		"electrical: {supply: 12V}":    "from 1.5V to 5.5V",
		"electrical: {host: level1}":   `did you mean "level-1"`,
		"electrical: {capacitance: 5}": "such as 50pF",
		"connectors: B-A":              "the host's comes first",
	} {
		if _, err := Parse(cableBench(settings)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", settings, err, want)
		}
	}
}

func TestEditsOfCableHardwareAreUndone(t *testing.T) {
	for _, settings := range []string{"length: 3m", "electrical: {}", "connectors: [A, B], electrical: {host: level-1, supply: 3.3V}"} {
		for _, op := range []Op{
			{Kind: OpSet, Link: "cable", Key: "electrical.impedance", Text: "90"},
			{Kind: OpSet, Link: "cable", Key: "electrical", Text: "{cable: cheap}"},
			{Kind: OpSet, Link: "cable", Key: "connectors", Text: "C-B"},
			{Kind: OpRemove, Part: "b"},
		} {
			before, err := Parse(cableBench(settings))
			if err != nil {
				t.Fatal(err)
			}
			after, inverse, err := before.Apply(op)
			if err != nil || after.RunsLike(before) {
				t.Fatalf("%v on %s changed nothing: %v", op, settings, err)
			}
			undone, _, err := after.Apply(inverse...)
			if err != nil || !undone.RunsLike(before) {
				t.Errorf("%v on %s was not undone: %v", op, settings, err)
			}
		}
	}
}
