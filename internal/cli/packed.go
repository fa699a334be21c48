package cli

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"errors"
	"net/url"
	"strings"

	"github.com/strobe/strobe/bench"
)

// packedVersion starts a packed bench. The text follows, deflated and in base64url.
const packedVersion = "1."

// packedIn returns the packed bench in a link's fragment, if it has one.
func packedIn(link string) (packed string, ok bool) {
	page, fragment, _ := strings.Cut(strings.TrimSpace(link), "#")
	if page != "" && !strings.Contains(page, "://") {
		return "", false
	}
	values, _ := url.ParseQuery(fragment) // The rest of the fragment is for the page.
	return values.Get("b"), values.Has("b")
}

// unpack reads a packed bench, which a mail program may have wrapped.
func unpack(packed string) (string, error) {
	damaged := errors.New("the link is damaged; was it cut short when it was copied?")
	encoded, known := strings.CutPrefix(packed, packedVersion)
	version, _, dotted := strings.Cut(packed, ".")
	hasVersion := dotted && strings.Trim(version, "0123456789") == ""
	if hasVersion && !known {
		return "", errors.New("the link was made by a newer Strobe")
	}
	deflated, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(strings.ReplaceAll(encoded, " ", ""), "="))
	if err != nil || !known {
		return "", damaged
	}
	source, err := bench.Read(flate.NewReader(bytes.NewReader(deflated)), "the link's bench")
	if err != nil && len(source) <= bench.MaxBytes {
		return "", damaged
	}
	return source, err
}
