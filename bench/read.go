package bench

import (
	"fmt"
	"io"
	"os"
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
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err == nil && len(data) > MaxBytes {
		err = fmt.Errorf("%s is over the limit of %d MiB", name, MaxBytes>>20)
	}
	return string(data), err
}
