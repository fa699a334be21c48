package editor

import (
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// NegotiatedMode stands in the settings form for a cable that has no mode of its own.
const NegotiatedMode = "negotiated"

// Set changes a setting of a part, a link or the bench. Empty text restores its default, unless the setting is
// itself a text.
func (ed *Editor) Set(of render.Selection, key, text string) error {
	if err := ed.CheckEditable(); err != nil {
		return err
	}
	if written, isWord := linkWords[text]; isWord && of.Link != "" {
		text = written
	}
	op := bench.Op{Kind: bench.OpSet, Part: of.Part, Link: of.Link, Key: key, Text: text}
	if p := ed.Doc.Bench.Part(of.Part); p != nil {
		param, _ := p.Type.Param(key)
		couldBeMisread := text == "" || strings.HasPrefix(text, "[")
		op.Literal = param.Kind == part.Text && text != param.Default && couldBeMisread
	}
	ops, err := ed.Doc.Bench.WithStarters([]bench.Op{op})
	if err != nil {
		return err
	}
	return ed.Doc.Edit(ops...)
}

// The form's words for whether a cable has electrical settings.
const (
	VoltsNotJudged = "not judged"
	VoltsJudged    = "judged"
)

// linkWords gives what a bench writes for each of the form's own words.
var linkWords = map[string]string{NegotiatedMode: "", VoltsNotJudged: "", VoltsJudged: "{}"}
