package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxLine   = 1 << 20 // Of CSV, or of a word of VCD.
	firstRead = 16 << 10
)

// lineError is a fault in a text file.
type lineError struct {
	line int
	text string
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %s", e.line, e.text) }

// counter counts the bytes of a file as they are read, and refuses too many.
type counter struct {
	io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	if c.bytes > maxFileBytes {
		err = fmt.Errorf("it is over the limit of %d GiB", maxFileBytes>>30)
	}
	return n, err
}

// scanner cuts a file into words or lines, which last until the next call. Lines end in LF, CR LF or CR.
// Unlike a bufio.Scanner, it counts lines as it skips space, and tells a last word that nothing ends.
type scanner struct {
	file     counter
	in       io.Reader
	buffer   []byte
	from, to int   // What is unread.
	passed   int64 // Bytes that have left the buffer.
	ended    bool
	breaks   int  // Lines passed.
	last     byte // The last white space passed.
	line     int  // Of the last word or line.
	// endedMidToken is true if the file ended in the last word or line.
	endedMidToken bool
}

func newScanner(in io.Reader) (*scanner, error) {
	t := &scanner{file: counter{Reader: in}, buffer: make([]byte, firstRead)}
	t.in = &t.file
	err := t.fill()
	start := t.ahead()
	if bytes.HasPrefix(start, []byte("\xFF\xFE")) || bytes.HasPrefix(start, []byte("\xFE\xFF")) {
		t.in = transform.NewReader(io.MultiReader(bytes.NewReader(bytes.Clone(start)), &t.file), unicode.BOMOverride(transform.Nop))
		t.to, t.ended = 0, false
		return t, t.fill()
	}
	if bytes.HasPrefix(start, []byte("\uFEFF")) {
		t.from = len("\uFEFF")
	}
	return t, err
}

// ahead returns the unread text that is in the buffer.
func (t *scanner) ahead() []byte { return t.buffer[t.from:t.to] }

// offset is how many bytes have been scanned.
func (t *scanner) offset() int64 { return t.passed + int64(t.from) }

func (t *scanner) consumed() int64 { return t.file.bytes }

func (t *scanner) errorf(format string, args ...any) error {
	return &lineError{t.line, fmt.Sprintf(format, args...)}
}

func (t *scanner) cutOffInLine() error {
	return cutOff(fmt.Sprintf("it ends in the middle of line %d", t.line))
}

func (t *scanner) fill() error {
	t.passed += int64(t.from)
	t.from, t.to = 0, copy(t.buffer, t.ahead())
	if t.to == maxLine {
		return &lineError{t.breaks + 1, fmt.Sprintf("the line is over the limit of %d MiB; %s", maxLine>>20, supportedFormats)}
	}
	if t.file.bytes > 0 && len(t.buffer) < maxLine { // A small file needs no more than the first read.
		t.buffer = append(t.buffer, make([]byte, maxLine-len(t.buffer))...)
	}
	n, err := io.ReadFull(t.in, t.buffer[t.to:min(t.to+sliceBytes, len(t.buffer))])
	t.to += n
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		t.ended, err = true, nil
	}
	return err
}

// pass steps over one byte of white space.
func (t *scanner) pass(c byte) {
	if c == '\r' || c == '\n' && t.last != '\r' {
		t.breaks++
	}
	t.from++
	t.last = c
}

// take returns the next n bytes as a word or a line.
func (t *scanner) take(n int) []byte {
	t.from += n
	t.line, t.last = t.breaks+1, 0
	t.endedMidToken = t.from == t.to
	return t.buffer[t.from-n : t.from]
}

// word returns the next run of printing characters, or io.EOF.
func (t *scanner) word() ([]byte, error) {
	for {
		for t.from < t.to && t.buffer[t.from] <= ' ' {
			t.pass(t.buffer[t.from])
		}
		rest, n := t.ahead(), 0
		for n < len(rest) && rest[n] > ' ' {
			n++
		}
		switch {
		case n < len(rest) || t.ended && n > 0:
			return t.take(n), nil
		case t.ended:
			return nil, io.EOF
		}
		if err := t.fill(); err != nil {
			return nil, err
		}
	}
}

// row returns the next line, or io.EOF.
func (t *scanner) row() ([]byte, error) {
	for {
		if t.last == '\r' && t.from < t.to && t.buffer[t.from] == '\n' {
			t.pass('\n')
		}
		rest, n := t.ahead(), 0
		for n < len(rest) && rest[n] != '\n' && rest[n] != '\r' {
			n++
		}
		switch {
		case n < len(rest):
			row := t.take(n)
			t.pass(rest[n])
			return row, nil
		case t.ended && n > 0:
			return t.take(n), nil
		case t.ended:
			return nil, io.EOF
		}
		if err := t.fill(); err != nil {
			return nil, err
		}
	}
}
