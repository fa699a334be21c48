package server

import (
	"context"
	"fmt"
	"strings"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/server/store"
)

// Salvage makes a new data folder of what a damaged one still holds, and returns a line on each session.
func Salvage(ctx context.Context, dir, out string) (lines []string, err error) {
	editKeys := map[string]string{}
	report, err := store.Salvage(ctx, dir, out, func(id string) store.Keys {
		editKeys[id] = newKey()
		return hashKeys(editKeys[id])
	})
	for _, s := range report {
		line := "session " + s.ID + ": "
		switch {
		case s.Seq == 0:
			line += "lost; no state of it can be read"
		case s.Had == 0:
			line += fmt.Sprintf("saved up to edit %d; later edits may be lost", s.Seq)
		case s.Seq < s.Had:
			line += fmt.Sprintf("saved up to edit %d; %s lost", s.Seq, spell.Plural(s.Had-s.Seq, "later edit"))
		default:
			line += "its latest state is saved"
		}
		if len(s.LostFiles) > 0 {
			line += fmt.Sprintf("; the contents of %s are lost", spell.Quote(strings.Join(s.LostFiles, ", ")))
		}
		if key := editKeys[s.ID]; key != "" {
			line += fmt.Sprintf("; its keys may have been replaced, so it has new ones: open ?s=%s#k=%s", s.ID, key)
		}
		lines = append(lines, line)
	}
	return lines, err
}
