// Package session is the protocol of live sessions, and the one client that speaks it, in a page or natively.
//
// The server gives edits one order. A [Client] holds the bench as the server last confirmed it and a queue of its
// own edits, and shows the confirmed bench with the queue applied. Each edit that arrives moves the confirmed bench on,
// and the queue is transformed over it. Only the server's order ever changes the confirmed bench, so all clients end
// alike whatever becomes of their queues.
//
// The weak spot: a bench that is replaced whole, or a client that missed more edits than the server keeps in memory,
// has no splices to transform over. They are guessed by comparing scripts line by line, so text typed meanwhile
// into a line that also changed is kept but may land beside its place.
package session

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"
	"time"
	"unicode"

	"github.com/strobe/strobe/bench"
)

// Protocol is the version of the messages below.
const Protocol = 1

// Limits that both sides know.
const (
	MaxMessage  = 4 << 20 // Bytes from a client: a whole bench, with room for JSON's escapes.
	MaxPresence = 2 << 10 // Bytes of a peer's state.
	maxOps      = 8192    // In one edit. Undoing a removal may bring back every action.
	maxSplices  = 256     // In one edit. Each costs the length of its script.
	maxName     = 40      // Letters of a person's name.
)

// Beat is how often the server sends an empty message. A page cannot see a websocket's pings.
const Beat = 5 * time.Second

// Message is one websocket text message. At most one field is set.
type Message struct {
	Hello    *Hello   `json:"hello,omitempty"`    // The client's first.
	Welcome  *Welcome `json:"welcome,omitempty"`  // The server's first.
	Edit     *Edit    `json:"edit,omitempty"`     // Proposed by a client, or stored by the server.
	Presence *Peer    `json:"presence,omitempty"` // The client's own name and state.
	Roster   *Roster  `json:"roster,omitempty"`
	Refusal  *Refusal `json:"refusal,omitempty"`
}

// Hello asks to join. The key travels here because a URL would end up in a proxy's log.
type Hello struct {
	Protocol int    `json:"protocol"`
	Key      string `json:"key"`
	Build    string `json:"build,omitempty"`
	Secret   string `json:"secret"` // See [PeerID].
	Name     string `json:"name,omitempty"`
	// Seq and Sum tell which bench the client has, if any.
	Seq uint64 `json:"seq,omitempty"`
	Sum uint32 `json:"sum,omitempty"`
	// Authors are those of the edits in its queue.
	Authors []string `json:"authors,omitempty"`
}

// Welcome brings a client up to Seq: by the Edits that it missed, or else by the whole Bench.
type Welcome struct {
	Seq     uint64 `json:"seq"`
	Edits   []Edit `json:"edits,omitempty"`
	Bench   string `json:"bench,omitempty"`
	CanEdit bool   `json:"can_edit"`
	// Stored is the last N that the server holds from each author in the hello.
	Stored map[string]uint64 `json:"stored,omitempty"`
}

// Edit is a list of ops that apply together or not at all.
type Edit struct {
	// An Author numbers its edits upward and may send those From one number to N together. The server stores
	// nothing at or below an N that it has, so sending again is harmless. An edit made over HTTP has no author.
	Author string     `json:"author,omitempty"`
	From   uint64     `json:"from,omitempty"`
	N      uint64     `json:"n,omitempty"`
	Ops    []bench.Op `json:"ops"`
	// Base is the Seq of the bench that a proposed edit was made against.
	Base uint64 `json:"base,omitempty"`
	// Seq is a stored edit's place in the order, and Sum the [Sum] of the bench after it.
	Seq uint64 `json:"seq,omitempty"`
	Sum uint32 `json:"sum,omitempty"`
}

// Peer is someone in a session.
type Peer struct {
	ID      string          `json:"id,omitempty"`
	Name    string          `json:"name"`
	CanEdit bool            `json:"can_edit"`
	State   json.RawMessage `json:"state,omitempty"`
}

// Roster tells who came or changed, and who left.
type Roster struct {
	Peers []Peer   `json:"peers,omitempty"`
	Left  []string `json:"left,omitempty"`
}

// Code says what a refusal asks of the client.
type Code string

// Codes of refusals. The last three end the connection.
const (
	CodeInvalid  Code = "invalid"  // The message changed nothing and never will.
	CodeRetry    Code = "retry"    // Send the edit again, rebased, after WaitMS.
	CodeBusy     Code = "busy"     // Connect again later.
	CodeOutdated Code = "outdated" // Reload the page.
	CodeGone     Code = "gone"     // The link does not work.
)

// Refusal answers a message that was not taken. Author and N name the edit, if it was one.
type Refusal struct {
	Code   Code   `json:"code"`
	Text   string `json:"text,omitempty"`
	Author string `json:"author,omitempty"`
	N      uint64 `json:"n,omitempty"`
	WaitMS int64  `json:"wait_ms,omitempty"`
}

// Encode is JSON that does not spend six bytes on each < and & of a script.
func Encode(v any) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(v) // Only a peer's state could fail, and it is checked on its way in.
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}

// Sum is the CRC-32 of a bench's text. A client compares sums to detect that its bench differs from the server's.
func Sum(b *bench.Bench) uint32 { return crc32.ChecksumIEEE([]byte(b.Source())) }

// PeerID is the public name of a client's secret. The ID outlasts a connection, and nobody else can claim it.
func PeerID(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:8])
}

// CleanName makes a person's name one short line.
func CleanName(name string) string {
	letters := []rune(strings.Join(strings.FieldsFunc(name, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " "))
	return string(letters[:min(len(letters), maxName)])
}

// CheckOps refuses ops that are invalid on any bench. Call it before a transform, which could make such ops look valid.
func CheckOps(ops []bench.Op) error {
	splices := 0
	for _, op := range ops {
		if op.Kind != bench.OpSplice {
			continue
		}
		splices++
		if min(op.At, op.Delete) < 0 || max(op.At, op.Delete) > 4*bench.MaxBytes {
			return errors.New("the splice is outside its script")
		}
	}
	switch {
	case len(ops) == 0:
		return errors.New("the edit has no ops")
	case len(ops) > maxOps || splices > maxSplices:
		return fmt.Errorf("the edit is over the limit of %d ops, or of %d splices", maxOps, maxSplices)
	}
	return nil
}
