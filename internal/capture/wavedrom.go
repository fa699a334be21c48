package capture

import (
	"encoding/json"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/strobe/strobe/engine"
)

// Lane is a row of a timing diagram: one wire, or several as a value.
type Lane struct {
	Name  string
	Net   *engine.Net
	Wires uint64
	// Inverted is whether a low wire is a 1 of the value.
	Inverted bool
}

// Steps cuts the time between from and to at each change of any lane, and returns the instants, both ends among
// them. After the most steps it stops short of to.
func Steps(lanes []Lane, from, to engine.Time, most int) []engine.Time {
	next := make([]engine.Time, len(lanes)) // Each lane's coming change.
	instants := []engine.Time{from}
	for at := from; at < to && len(instants) <= most; instants = append(instants, at) {
		soonest := to
		for i, l := range lanes {
			if next[i] <= at {
				next[i] = l.changeAfter(at, to)
			}
			soonest = min(soonest, next[i])
		}
		at = soonest
	}
	return instants
}

// changeAfter is the lane's first change after a time, or else limit.
func (l Lane) changeAfter(at, limit engine.Time) engine.Time {
	for _, c := range []*engine.Column{l.Net.Ones, l.Net.Unknown} {
		before := c.At(at)
		for i := c.Count(at); i < c.Len() && c.Entry(i).At < limit; i++ {
			if e := c.Entry(i); (e.Value^before)&l.Wires != 0 {
				limit = e.At
			}
		}
	}
	return limit
}

// at is a lane's letter in WaveDrom's notation, and for a value its label.
func (l Lane) at(t engine.Time) (letter byte, label string) {
	levels, width := l.Net.At(t), bits.OnesCount64(l.Wires)
	unknown := levels.Unknown & l.Wires
	switch {
	case width == 1:
		return levels.Symbol(l.Wires) | lowerCase, ""
	case unknown == l.Wires && levels.Ones&l.Wires == 0:
		return 'z', ""
	case unknown != 0:
		return 'x', ""
	case l.Inverted:
		levels.Ones = ^levels.Ones
	}
	return '=', fmt.Sprintf("%0*X", (width+3)/4, levels.Field(l.Wires))
}

// WaveDrom writes lanes as WaveDrom's JSON, with a column between each two instants. As in a data sheet, columns are
// not to scale: each is labelled with its length.
func WaveDrom(title string, lanes []Lane, instants []engine.Time) []byte {
	type signal struct {
		Name string   `json:"name"`
		Wave string   `json:"wave"`
		Data []string `json:"data,omitempty"`
	}
	starts, end := instants[:len(instants)-1], instants[len(instants)-1]
	var rows []string
	for _, l := range lanes {
		s, last := signal{Name: l.Name}, ""
		for _, t := range starts {
			letter, label := l.at(t)
			if string(letter)+label == last {
				s.Wave += "."
				continue
			}
			s.Wave += string(letter)
			last = string(letter) + label
			if label != "" {
				s.Data = append(s.Data, label)
			}
		}
		rows = append(rows, compact(s))
	}
	var lengths []string
	for i, t := range starts {
		lengths = append(lengths, shortDuration(instants[i+1]-t))
	}
	// WaveDrom reads a few tags, such as <b>, and has no escape for them. A word joiner hides them, and cannot be seen.
	head := map[string]string{"text": strings.ReplaceAll(title, "<", "<\u2060")}
	// WaveDrom appends a 0 to the labels. After a space it is one label too many, and is not drawn.
	foot := map[string]string{"text": fmt.Sprintf("From %v to %v, not to scale", instants[0], end), "tock": strings.Join(lengths, " ") + " "}
	config := map[string]int{"hscale": 2} // At 1 a column is narrower than a label such as 625ns.
	return fmt.Appendf(nil, "{\n  \"signal\": [\n    %s\n  ],\n  \"head\": %s,\n  \"foot\": %s,\n  \"config\": %s\n}\n",
		strings.Join(rows, ",\n    "), compact(head), compact(foot), compact(config))
}

func compact(v any) string {
	data, _ := json.Marshal(v) // It holds only texts.
	return string(data)
}

// shortDuration writes a length to three figures, with no space: "1.25µs".
func shortDuration(t engine.Time) string {
	unit, name := t.Unit()
	figures, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", float64(t)/float64(unit)), 64)
	return strconv.FormatFloat(figures, 'f', -1, 64) + name
}
