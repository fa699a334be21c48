package session

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/strobe/strobe/bench"
)

const savedVersion = 1

type saved struct {
	Version int    `json:"version"`
	Session string `json:"session"`
	// Editor is a hash of the key, if that may edit, so that editing can go on offline.
	Editor string   `json:"editor,omitempty"`
	Seq    uint64   `json:"seq"`
	Bench  string   `json:"bench"`
	Queue  []queued `json:"queue,omitempty"`
}

// Saved is the last known bench and the edits that wait for the server, as JSON for [Config].Saved. It holds no
// key and no undo history, and is nil while no bench is known. Restoring it twice, or late, repeats no edit.
func (c *Client) Saved() []byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.replica.confirmed == nil {
		return nil
	}
	s := saved{Version: savedVersion, Session: c.config.Link.ID, Seq: c.replica.seq, Bench: c.replica.confirmed.Source(), Queue: c.replica.queue}
	if c.canEdit {
		s.Editor = PeerID(c.config.Link.Key)
	}
	return Encode(s)
}

func (c *Client) restore(data []byte) error {
	var s saved
	switch err := json.Unmarshal(data, &s); {
	case s.Version > savedVersion:
		return fmt.Errorf("its version is %d, and this Strobe reads version %d", s.Version, savedVersion)
	case err != nil || s.Version != savedVersion:
		return errors.New("it is damaged")
	case s.Session != c.config.Link.ID:
		return errors.New("it belongs to another session")
	}
	b, err := bench.Parse(s.Bench)
	if err != nil {
		return err
	}
	for _, e := range s.Queue {
		if err := CheckOps(e.Ops); err != nil {
			return err
		}
	}
	c.canEdit = s.Editor == PeerID(c.config.Link.Key)
	c.replica.confirmed, c.replica.seq = b, s.Seq
	c.replica.queue = s.Queue
	c.replica.stale = true
	c.replica.findBases()
	c.replica.refresh()
	return nil
}
