package bench

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/strobe/strobe/internal/spell"
)

// ReadFile reads a bench or a script from disk.
func ReadFile(name string) (string, error) {
	f, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }() // Closing a file that was only read loses nothing.
	return Read(f, name)
}

// Read reads a bench or a script, and refuses one that is too large without reading it all.
func Read(r io.Reader, name string) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSourceBytes+1))
	source := string(data)
	if err == nil && tooLarge(source) {
		err = fmt.Errorf("%s is %s", name, overLimit)
	}
	return source, err
}

var overLimit = fmt.Sprintf("over the limit of %d MiB, besides %d MiB of files", MaxBytes>>20, MaxFileBytes>>20)

// tooLarge reports, without parsing it, whether a text is too large for a bench. Only files may take it past [MaxBytes].
func tooLarge(source string) bool {
	if len(source) <= MaxBytes {
		return false
	}
	if len(source) > MaxSourceBytes {
		return true
	}
	source = strings.ToLower(toPlainUTF8(source))
	// YAML needs one of these marks for each value or comment, so their number bounds the parser's memory.
	marks := 0
	for _, mark := range []string{",", "[", "{", ":", "?", "#", "- ", "-\n", "-\t"} {
		marks += strings.Count(source, mark)
	}
	return marks > MaxBytes || !strings.Contains(source, filesKey)
}

// readBelow reads a file of at most limit bytes from Dir or below it. A symbolic link cannot lead out.
func (o Origin) readBelow(path string, limit int) ([]byte, error) {
	dir := o.Dir
	path = strings.ReplaceAll(path, `\`, "/")
	switch {
	case dir == "":
		return nil, errors.New("path works only in a bench on disk; give the content under base64 or text, or drop the file on the page")
	case !filepath.IsLocal(path):
		return nil, fmt.Errorf("the path %s leaves the bench's folder; a file must be in that folder or below it", spell.Quote(path))
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }() // Nothing was written.
	info, err := root.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no file %s", filepath.Join(dir, path))
	case err != nil:
		return nil, fmt.Errorf("%s cannot be read within the bench's folder: %w", spell.Quote(path), errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a plain file", spell.Quote(path))
	case info.Size() > int64(limit):
		return nil, errFilesTooLarge
	}
	if o.OnRead != nil {
		o.OnRead(filepath.Join(dir, path))
	}
	return root.ReadFile(path)
}

// oneLine turns each control character into a space, so that a title is plain text wherever it is written.
func oneLine(title string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point) {
			return ' '
		}
		return r
	}, title)
}
