// Package job reads a print job as it arrives. It tells escape sequences from text, and draws the pictures of PCL and
// ESC/P. A job never says which of the two it is written in, so each sequence is known by its shape.
package job

import (
	"bytes"
	"sort"
)

const escape = 0x1B

// Span is the bytes of a job from one count up to another.
type Span struct{ From, To int }

// Job is what the bytes so far have made. Its zero value is an empty job.
type Job struct {
	// Pictures is in the order of the job. No text lies within a picture's span.
	Pictures []*Picture
	// Truncated is whether a picture was too large to be drawn whole.
	Truncated bool

	hidden  []Span // What is not text: escape sequences, their data, and the paper's moves within a picture.
	pending []byte // The start of a sequence that is not whole yet.
	read    int    // How many bytes come before pending.
	end     int    // Where the sequence that is being obeyed ends.

	open *Picture // The picture that further dots join, or nil.
	dots int      // In all pictures.
	pcl  pcl
	escp escp
}

// Len is how many bytes the job has been given.
func (j *Job) Len() int { return j.read + len(j.pending) }

// Add takes the next bytes, which may end in the middle of a sequence.
func (j *Job) Add(more []byte) {
	rest := append(j.pending, more...) //nolint:gocritic // What is left of rest becomes pending.
	for len(rest) > 0 {
		n := j.step(rest)
		if n == 0 {
			break
		}
		j.read += n
		rest = rest[n:]
	}
	j.pending = rest
}

// step obeys what starts b, and returns its length, or 0 if more must arrive first.
func (j *Job) step(b []byte) int {
	switch {
	case j.pcl.group != "":
		return j.pclParameter(b)
	case b[0] == escape:
		j.pcl.inPJL, j.pcl.inHPGL = false, false
		if len(b) < 2 {
			return 0
		}
		return j.escapeSequence(b)
	case j.pcl.inPJL:
		return j.pjlLine(b)
	case j.open != nil && j.movePaper(b[0]):
		return j.hide(1)
	}
	n := bytes.IndexByte(b, escape)
	if n < 0 {
		n = len(b)
	}
	if j.pcl.inHPGL {
		return j.hide(n)
	}
	j.open = nil
	return n
}

func (j *Job) escapeSequence(b []byte) int {
	if b[1] == escape {
		return j.hide(1)
	}
	isPCL, known := j.startsPCL(b)
	switch {
	case !known:
		return 0
	case isPCL:
		return j.pclEscape(b)
	}
	return j.escpEscape(b)
}

// hide marks the next n bytes as no text, and returns n.
func (j *Job) hide(n int) int {
	j.end = j.read + n
	if last := len(j.hidden) - 1; last >= 0 && j.hidden[last].To == j.read {
		j.hidden[last].To = j.end
	} else {
		j.hidden = append(j.hidden, Span{j.read, j.end})
	}
	return n
}

// Text returns the spans of text within a span.
func (j *Job) Text(within Span) (text []Span) {
	from, to := within.From, min(within.To, j.read)
	first := sort.Search(len(j.hidden), func(i int) bool { return j.hidden[i].To > from })
	for _, hidden := range j.hidden[first:] {
		if hidden.From >= to {
			break
		}
		if from < hidden.From {
			text = append(text, Span{from, hidden.From})
		}
		from = hidden.To
	}
	if from < to {
		text = append(text, Span{from, to})
	}
	return text
}
