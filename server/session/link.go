package session

import (
	"errors"
	"net/url"
	"strings"
)

// Link is a session's address and one of its keys: http(s)://host/[path/]?s=ID#k=KEY.
type Link struct {
	Base string // Where the page is served. It ends in a slash.
	ID   string
	Key  string
}

// ParseLink reads an edit link or a view link. Its errors never quote the link, which holds a key.
func ParseLink(link string) (Link, error) {
	u, err := url.Parse(strings.TrimSpace(link))
	isHTTP := err == nil && (u.Scheme == "http" || u.Scheme == "https")
	if !isHTTP || u.Host == "" {
		return Link{}, errors.New("a session's link looks like https://host/?s=ID#k=KEY")
	}
	fragment, _ := url.ParseQuery(u.Fragment) // The rest of the fragment is for the page.
	l := Link{ID: u.Query().Get("s"), Key: fragment.Get("k")}
	switch {
	case !ValidID(l.ID):
		return Link{}, errors.New("the link names no session; it should hold ?s=ID")
	case !ValidID(l.Key):
		return Link{}, errors.New("the link has no key; it should end in #k=KEY")
	}
	path := strings.TrimSuffix(strings.TrimSuffix(u.EscapedPath(), "/index.html"), "/")
	l.Base = u.Scheme + "://" + u.Host + path + "/"
	return l, nil
}

// URL is the link as people pass it on.
func (l Link) URL() string { return l.Base + "?s=" + l.ID + "#k=" + l.Key }

// API is the URL of one of the session's routes, such as "/bench".
func (l Link) API(route string) string { return l.Base + "api/sessions/" + l.ID + route }

// ValidID reports whether text has the form of a session's id, a key or an author: up to 64 letters and digits.
func ValidID(text string) bool {
	return text != "" && len(text) <= 64 && !strings.ContainsFunc(text, func(r rune) bool {
		isDigit := '0' <= r && r <= '9'
		isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
		return !isDigit && !isLetter
	})
}
