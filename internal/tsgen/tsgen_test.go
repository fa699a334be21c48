package tsgen

import (
	"image"
	"reflect"
	"strings"
	"testing"
)

type colour string

type base struct {
	At   int    `json:"at"`
	Name string `json:"name"`
}

type node struct {
	base
	At       int64           `json:"at,string,omitempty"`
	Bytes    []byte          `json:"bytes"`
	Colours  []colour        `json:"colours"`
	Flags    map[string]bool `json:"flags"`
	Next     *node           `json:"next"`
	Pair     [2]float32      `json:"pair"`
	Parent   *node           `json:"parent,omitempty"`
	Skipped  func()          `json:"-"`
	Untagged bool
}

func TestTypesFollowTheRulesOfEncodingJSON(t *testing.T) {
	g := Generator{Values: map[reflect.Type][]string{reflect.TypeFor[colour](): {"red", "green"}}}
	g.Type(reflect.TypeFor[node]())
	const want = `
export interface Node {
  Untagged: boolean;
  at?: string;
  bytes: string;
  colours: ("red" | "green")[];
  flags: Record<string, boolean>;
  name: string;
  next: Node | null;
  pair: [number, number];
  parent?: Node;
}
`
	got, err := g.Source()
	if err != nil || got != want {
		t.Errorf("got %s(%v), want %s", got, err, want)
	}
}

func TestTwoTypesOfOneNameAreRefused(t *testing.T) {
	type Point struct{ Z int }
	var g Generator
	g.Type(reflect.TypeFor[Point]())
	g.Type(reflect.TypeFor[image.Point]())
	_, err := g.Source()
	if err == nil || !strings.Contains(err.Error(), "image.Point") {
		t.Errorf("the error is %v", err)
	}
}
