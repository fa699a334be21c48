package server

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base32"
	"fmt"
	"strings"

	"github.com/strobe/strobe/server/store"
)

// access is what a key allows.
type access int

const (
	noAccess access = iota
	viewAccess
	editAccess
)

func newID() string { return strings.ToLower(rand.Text()[:16]) }

// newKey has 130 random bits, so a plain hash of it is safe to store.
func newKey() string { return rand.Text() }

// viewKey is a one-way hash of the edit key, so an editor can ask for the view key although the server stores neither.
func viewKey(editKey string) string {
	sum := sha256.Sum256([]byte("strobe view key\x00" + editKey))
	return base32.StdEncoding.EncodeToString(sum[:])[:26]
}

func hashKey(key string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(key))) }

func hashKeys(editKey string) store.Keys {
	return store.Keys{Edit: hashKey(editKey), View: hashKey(viewKey(editKey))}
}

func accessOf(keys store.Keys, key string) access {
	switch hash := []byte(hashKey(key)); {
	case subtle.ConstantTimeCompare(hash, []byte(keys.Edit)) == 1:
		return editAccess
	case subtle.ConstantTimeCompare(hash, []byte(keys.View)) == 1:
		return viewAccess
	}
	return noAccess
}

func authorize(keys store.Keys, key string, need access) error {
	switch has := accessOf(keys, key); {
	case key == "":
		return errNoKey
	case has == noAccess:
		return errWrongKey
	case has < need:
		return errViewOnly
	}
	return nil
}
