package owndata_test

import (
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/owndata"
)

func TestADefinitionAddsAnInstrument(t *testing.T) {
	b := benchtest.Parse(t, "version: 1\nparts: {c: {type: gpib-controller}}")
	file := bench.NewFile("d.yaml", []byte(`{spec: "1.1", devices: {a b: {}, c: {}}, resources: {"GPIB::4::INSTR": {device: a b}}}`))
	ops, _, err := owndata.Drop{File: file, Setting: "definition"}.Plan(b)
	if err == nil {
		b, _, err = b.Apply(append([]bench.Op{file.Op()}, ops...)...)
	}
	if err != nil {
		t.Fatal(err)
	}
	if s := b.Part("inst").Settings; s.Int("address") != 4 || s.Text("device") != "a b" {
		t.Errorf("the bench is\n%s", b.Source())
	}
}
