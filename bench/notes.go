package bench

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// Limits of a bench's notes.
const (
	maxNotes    = 256
	maxNoteText = 2000 // Letters.
)

const notesKey = "notes"

// Note is a remark tied to a moment. In order of time, a bench's notes are its guided tour. Notes do not affect the run.
type Note struct {
	At   engine.Time `json:"at,string"`
	Text string      `json:"text"`
	// Part or Link, if given, is what to select.
	Part string `json:"part,omitempty"`
	Link string `json:"link,omitempty"`
	// Span, if given, is how much time the waveforms show around At.
	Span engine.Time `json:"span,string,omitempty"`
}

func (p *parser) notes(top *yaml.Node) error {
	items, err := listSection(top, notesKey, "each like {at: 2ms, text: The paper runs out.}", maxNotes, "notes")
	if err != nil {
		return err
	}
	for _, n := range items {
		note, err := p.note(n)
		if err != nil {
			return err
		}
		p.b.Notes = append(p.b.Notes, note)
	}
	slices.SortStableFunc(p.b.Notes, func(a, b Note) int { return cmp.Compare(a.At, b.At) })
	return nil
}

func (p *parser) note(n *yaml.Node) (note Note, err error) {
	inBraces := n.Style&yaml.FlowStyle != 0 && n.Kind == yaml.MappingNode
	for i := 2; inBraces && i < len(n.Content); i += 2 {
		keyHasNoValue := isNull(n.Content[i+1]) && n.Content[i+1].Value == ""
		if strings.EqualFold(n.Content[i-2].Value, "text") && keyHasNoValue {
			return note, errorAt(n.Content[i-1], "a comma ends a note's text between { and }; put the text in quotes")
		}
	}
	if err := fields(n, "a note", "at", "text", "part", "link", "span"); err != nil {
		return note, err
	}
	err = firstError(
		scalar(n, "at", "at", &note.At, engine.ParseTime),
		scalar(n, "text", "text", &note.Text, func(text string) (string, error) {
			if utf8.RuneCountInString(text) > maxNoteText {
				return "", fmt.Errorf("it is over the limit of %s letters", spell.Count(maxNoteText))
			}
			return strings.TrimSpace(text), nil
		}),
		scalar(n, "part", "part", &note.Part, oneOf("part", p.b.partNames())),
		scalar(n, "link", "link", &note.Link, oneOf("link", p.b.linkNames())),
		scalar(n, "span", "span", &note.Span, positiveTime),
	)
	switch {
	case err != nil:
		return note, err
	case isNull(child(n, "at")) || note.Text == "":
		return note, errorAt(n, "a note needs at and text")
	case note.Part != "" && note.Link != "":
		return note, errorAt(n, "a note selects a part or a link, and not both")
	case note.Part != "":
		child(n, "part").Value = note.Part
	case note.Link != "":
		child(n, "link").Value = note.Link
	}
	return note, nil
}

// noteOf reads back a note that has been parsed or written.
func noteOf(n *yaml.Node) Note {
	// A bad time is refused when the edit is parsed.
	at, _ := engine.ParseTime(valueOf(n, "at"))
	span, _ := engine.ParseTime(valueOf(n, "span"))
	return Note{At: at, Text: strings.TrimSpace(valueOf(n, "text")), Part: valueOf(n, "part"), Link: valueOf(n, "link"), Span: span}
}

func (note Note) node() *yaml.Node {
	n := &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{text("at"), plain(note.At.String())}}
	if note.Part != "" {
		put(n, "part", text(note.Part))
	}
	if note.Link != "" {
		put(n, "link", text(note.Link))
	}
	if note.Span != 0 {
		put(n, "span", plain(note.Span.String()))
	}
	put(n, "text", text(note.Text))
	return n
}

func (e editor) note(op Op) ([]Op, error) {
	hasTimes := op.Note != nil && op.Note.At >= 0 && op.Note.Span >= 0
	if !hasTimes || !utf8.ValidString(op.Note.Text) {
		return nil, errors.New("the op has no note")
	}
	note := *op.Note
	note.Text = strings.TrimSpace(note.Text)
	list := e.section(notesKey, yaml.SequenceNode)
	if op.Kind == OpNote {
		i := slices.IndexFunc(list.Content, func(n *yaml.Node) bool { return noteOf(n).At > note.At })
		if i < 0 {
			i = len(list.Content)
		}
		list.Content = slices.Insert(list.Content, i, note.node())
		return []Op{{Kind: OpUnnote, Note: &note}}, nil
	}
	for i, n := range slices.Backward(list.Content) {
		if was := noteOf(n); was.equal(note) {
			list.Content = slices.Delete(list.Content, i, i+1)
			e.prune(notesKey)
			return []Op{{Kind: OpNote, Note: &was}}, nil
		}
	}
	return nil, errors.New("there is no such note")
}

// equal compares two notes. Names match in any letter case, since the parser may have changed theirs.
func (note Note) equal(o Note) bool {
	sameTimes := note.At == o.At && note.Span == o.Span
	sameSelection := strings.EqualFold(note.Part, o.Part) && strings.EqualFold(note.Link, o.Link)
	return note.Text == o.Text && sameTimes && sameSelection
}

// detachNotes clears the reference to a removed part or link from its notes, and keeps their text.
func (e editor) detachNotes(key, name string) (inverse []Op) {
	list := child(e.top, notesKey)
	if list == nil {
		return nil
	}
	for _, n := range list.Content {
		if about := child(n, key); !isNull(about) && about.Value == name {
			was := noteOf(n)
			put(n, key, nil)
			inverse = append(inverse, Op{Kind: OpUnnote, Note: new(noteOf(n))}, Op{Kind: OpNote, Note: &was})
		}
	}
	return inverse
}
