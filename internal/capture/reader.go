package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Limits of a capture.
const (
	maxFileBytes   = 64 << 30
	maxPipedZip    = 64 << 20 // A zip is read from its end, so one from a pipe is held whole.
	maxHeaderBytes = 64 << 20
	maxChannels    = 200_000
	maxLinks       = 32
)

// A slice is about a millisecond's work.
const (
	sliceChanges = 2048
	sliceBytes   = 256 << 10
)

// Options is what a user can add to what the file says. Zero values leave it to the file.
type Options struct {
	Bus string // A [bus.Family.ID], or one of its aliases.
	// Map gives wires their channels, both by name. "D" or "DIO" takes a vector, or a range such as "D0..D7". A channel
	// led by "!" is inverted, and [None] says that there is none.
	Map  map[string]string
	Link string // The link to read, of several.
	Mode string // Of a cable that never negotiates: one of [bus.Family.Modes].
	Rate string // Of sampling, such as "24MHz".
	// Families lists buses to look for, besides the built-in ones.
	Families []*bus.Family `json:"-"`
}

// Change is the levels of one link from an instant on. A wire that has no channel reads as 0.
type Change struct {
	At     engine.Time
	Link   int // In [Reader.Links].
	Levels engine.Levels
	Blank  Blank // Why the levels are not to be decoded, or 0 if they are.
}

// Reader streams the changes of a capture.
type Reader struct {
	Name  string
	Links []*Link
	// Warnings says what is wrong with the file, short of its being unreadable. It is complete at the end.
	Warnings []string

	header
	format format
	board  board
	size   int64
	done   bool
	held   []Change        // Those that may yet turn out to be chatter.
	given  []engine.Levels // By link, the levels before held.
}

// header is what a file says before its first sample.
type header struct {
	channels  []channel
	signals   int
	rate      int64       // In hertz, if the file states it.
	tick      engine.Time // The unit to which the file's times are rounded.
	untimed   bool        // The file gives neither times nor a rate.
	writer    string
	notes     []string                // What was guessed.
	namesakes map[int]history         // How the channels that share a name behave, once a map has asked.
	reopen    func() (*Reader, error) // Reads the file from its start once more, with no links.
	modes     map[string]string       // By link, as our own VCD states them.
}

// channel is a name for one bit of a file. Names for the same bit share its signal.
type channel struct {
	scope, name string
	signal      int
}

// path is the channel's name after its scope.
func (c channel) path() string { return strings.TrimPrefix(c.scope+"."+c.name, ".") }

// format is the body of one kind of file.
type format interface {
	// read puts one slice of samples on the board. At the end it returns io.EOF, or a cutOff.
	read(b *board) error
	// consumed returns how many bytes of the file have been read.
	consumed() int64
}

// cutOff is the error of a file that ends too soon. What came before it stands.
type cutOff string

func (c cutOff) Error() string { return string(c) }

// Open reads the header of a VCD, sigrok or CSV file, which it tells apart by their content. The error is a
// [*MapError] if the file is sound but its channels' names do not say enough.
func Open(name string, file io.ReaderAt, size int64, o Options) (*Reader, error) {
	if size > maxFileBytes {
		return nil, fmt.Errorf("%s is over the limit of %d GiB", name, maxFileBytes>>30)
	}
	return open(name, o, func(r *Reader, _ bool) (format, error) {
		r.size = size
		return r.recognise(io.NewSectionReader(file, 0, size), file)
	})
}

// OpenFolder is [Open] for the folder of Saleae's binary export.
func OpenFolder(name string, folder fs.FS, o Options) (*Reader, error) {
	return open(name, o, func(r *Reader, _ bool) (format, error) {
		members, err := listFolder(folder)
		if err != nil {
			return nil, err
		}
		members = saleaeMembers(members)
		if len(members) == 0 {
			return nil, errors.New("it is a folder, and has no digital_N.bin of Saleae's binary export; name a capture in it")
		}
		for _, m := range members {
			r.size += int64(m.size)
		}
		return openSaleae(members, &r.header)
	})
}

// OpenStream is [Open] for a pipe.
func OpenStream(name string, stream io.Reader, o Options) (*Reader, error) {
	start, err := io.ReadAll(io.LimitReader(stream, surveyPrefix))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return open(name, o, func(r *Reader, whole bool) (format, error) {
		if whole {
			return r.recognise(io.MultiReader(bytes.NewReader(start), stream), nil)
		}
		return r.recognise(bytes.NewReader(start), nil)
	})
}

// source reads a capture's header into a reader, from the start. Unless whole is set, it reads only the start of a
// pipe, which is held for that.
type source func(r *Reader, whole bool) (format, error)

func readHeader(name string, o Options, from source, whole bool) (r *Reader, err error) {
	r = &Reader{Name: name}
	if o.Rate != "" {
		if r.rate, err = parseRate(o.Rate); err != nil {
			return nil, err
		}
	}
	if r.format, err = from(r, whole); err != nil {
		return nil, r.withFileName(err)
	}
	return r, nil
}

func open(name string, o Options, from source) (*Reader, error) {
	r, err := readHeader(name, o, from, true)
	if err != nil {
		return nil, err
	}
	r.reopen = func() (*Reader, error) { return readHeader(name, o, from, false) }
	if r.Links, err = r.findLinks(o); err != nil {
		return nil, r.withFileName(err)
	}
	r.board.connect(r.Links, r.signals)
	r.given = slices.Clone(r.board.levels)
	if r.untimed {
		r.Warnings = append(r.Warnings, "the file does not say how fast it was sampled, so its times are made up and no limit is judged; give the sample rate")
	}
	return r, nil
}

// withFileName leads an error with the file's name, and its line if it has one.
func (r *Reader) withFileName(err error) error {
	if e, ok := errors.AsType[*lineError](err); ok {
		return fmt.Errorf("%s:%d: %s", r.Name, e.line, e.text)
	}
	return fmt.Errorf("%s: %w", r.Name, err)
}

const supportedFormats = "Strobe reads VCD, sigrok .sr, DSView .dsl, Saleae's binary export, and the CSV of sigrok and Saleae Logic"

const gzipStart = "\x1f\x8b"

// foreignFiles lists the files that people most often bring by mistake.
var foreignFiles = []struct{ start, refusal string }{
	{gzipStart, "it is compressed with gzip twice; unpack it first"},
	{saleaeStart, "it is one channel of Saleae's binary export; give a zip of the folder, with a digital_N.bin for each channel"},
	{"\x00\x00\x00\x00\x00\x00\x00\x01\x49", "it is an FST file; convert it with fst2vcd"},
	{"\x89PNG", "it is a picture; " + supportedFormats},
	{"%PDF", "it is a PDF; " + supportedFormats},
}

// recognise opens a stream as the format that its content shows. The file, if there is one, gives random access to it.
func (r *Reader) recognise(stream io.Reader, file io.ReaderAt) (format, error) {
	in := bufio.NewReaderSize(stream, 64<<10)
	if start, _ := in.Peek(len(gzipStart)); string(start) == gzipStart { // An error shows again below.
		unpacked, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("the gzip is damaged: %w", err)
		}
		in, file, r.size = bufio.NewReaderSize(unpacked, 64<<10), nil, 0
	}
	start, err := in.Peek(16)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, f := range foreignFiles {
		if bytes.HasPrefix(start, []byte(f.start)) {
			return nil, errors.New(f.refusal)
		}
	}
	if bytes.HasPrefix(start, []byte("PK\x03\x04")) || bytes.HasPrefix(start, []byte("PK\x05\x06")) {
		if file == nil {
			whole, err := io.ReadAll(io.LimitReader(in, maxPipedZip+1))
			if err != nil {
				return nil, err
			}
			if len(whole) > maxPipedZip {
				return nil, fmt.Errorf("a zip from a pipe is over the limit of %d MiB; name the file instead", maxPipedZip>>20)
			}
			file, r.size = bytes.NewReader(whole), int64(len(whole))
		}
		return openZip(file, r.size, &r.header)
	}
	t, err := newScanner(in)
	start = t.ahead()
	switch {
	case err != nil:
		return nil, err
	case len(bytes.TrimSpace(start)) == 0:
		return nil, errors.New("it is empty")
	case bytes.IndexByte(start[:min(len(start), 512)], 0) >= 0:
		return nil, errors.New("it is not text, nor a zip; " + supportedFormats)
	case looksLikeVCD(start):
		return openVCD(t, &r.header)
	}
	return openCSV(t, &r.header)
}

// Next returns some more changes, in order of time, and perhaps none. They last until the next call. The first of each
// link is at time zero. With the last comes io.EOF, or the fault that stopped the reading.
func (r *Reader) Next() ([]Change, error) {
	if r.done {
		return nil, io.EOF
	}
	fresh, err := r.readSlice()
	changes := slices.Concat(r.held, fresh)
	ready := len(changes)
	for i, l := range r.Links {
		ready = min(ready, markChatter(changes, i, l, r.given[i]))
	}
	if err != nil || len(changes) > maxHeldChanges {
		ready = len(changes)
	}
	changes, r.held = changes[:ready], changes[ready:]
	for _, c := range changes {
		r.given[c.Link] = c.Levels
	}
	return changes, err
}

func (r *Reader) readSlice() ([]Change, error) {
	r.board.changes = r.board.changes[:0]
	err := r.format.read(&r.board)
	if err == nil {
		return r.board.changes, nil
	}
	r.done = true
	cut, isCut := errors.AsType[cutOff](err)
	switch {
	case !isCut && !errors.Is(err, io.EOF):
		return r.board.changes, r.withFileName(err)
	case !r.board.started:
		return nil, r.withFileName(errors.New("it holds no samples"))
	case isCut:
		r.Warnings = append(r.Warnings, fmt.Sprintf("the file is cut off at %v: %s", r.board.now.Rounded(), cut))
	}
	return r.board.changes, io.EOF
}

// Now is the time up to which all changes have been given.
func (r *Reader) Now() engine.Time {
	if len(r.held) > 0 {
		return r.held[0].At
	}
	return r.board.now
}

// Notes says what was guessed about the file as a whole.
func (r *Reader) Notes() []string { return r.notes }

// Wiring lists the file's channels, with those of its first link as the first draft, for a user to change.
func (r *Reader) Wiring() *MapError {
	drafts := []*Link{r.Links[0]}
	for _, v := range vocabulariesOf(nil) {
		if v.family != r.Links[0].Family {
			drafts = append(drafts, &Link{Family: v.family, vocabulary: v})
		}
	}
	return r.describeDrafts(drafts)
}

// Progress returns the bytes read, and the file's size. A pipe's size is 0.
func (r *Reader) Progress() (read, size int64) { return r.format.consumed(), r.size }

// XMeansContention reports whether an X in the file is two drivers that fight, as it is in our own. Elsewhere it may be a
// register that was never set.
func (r *Reader) XMeansContention() bool { return r.isOurs() }

func (h *header) isOurs() bool { return strings.HasPrefix(h.writer, "Strobe") }
