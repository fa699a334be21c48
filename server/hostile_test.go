package server_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

func repeated(format string, n int) string {
	items := make([]string, n)
	for i := range items {
		items[i] = strings.ReplaceAll(format, "#", fmt.Sprint(i))
	}
	return strings.Join(items, ",")
}

// aliases is about 70,000 values in 300 bytes.
const aliases = `[&a [x,x,x,x,x,x,x,x,x,x,x,x,x,x,x,x], &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a], ` +
	`&c [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b], [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]]`

// Each of these would hold the session's lock for minutes, or use up the server's memory.
func TestAHostileEditIsRefusedAndTheSessionGoesOn(t *testing.T) {
	link, _ := st.Share(t, st.Start(t, server.Config{}).URL(), sample)
	other, w := st.Join(t, session.Config{Link: link}), connect(t, link)
	const act = `"action":{"at":"#","part":"pc","do":"power-on"}}`
	for ops, text := range map[string]string{
		repeated(`{"op":"add","part":"p#","text":"{type: pc, pos: `+aliases+`}"}`, 2000):                                                   "too much work",
		repeated(`{"op":"act",`+act, 4000) + "," + repeated(`{"op":"link","link":"l","ends":["pc.bus"]},{"op":"unlink","link":"l"}`, 2000): "too much work",
		repeated(`{"op":"act",`+act, 4000) + "," + repeated(`{"op":"unact",`+act, 4000):                                                    "too much work",
		repeated(`{"op":"note","note":{"at":"#","text":"x"}}`, 8000):                                                                       "too much work",
		repeated(`{"op":"add","part":"p#","text":"{type: printer}"}`, 1000):                                                                "limit of 128 parts",
		`{"op":"add","part":"p","text":"{type: pc, pos: {` + repeated("#: 1", 90_000) + `}}"},{"op":"move","part":"p"}`:                    "must be two numbers",
	} {
		w.refused(proposal(ops), "invalid", text)
	}
	edit(t, other, typing(0, "x"))
	st.Settle(t, other)
}

// The server runs nothing, so a script that would stop a browser is stored, and can be taken out again by anyone.
func TestAHostileScriptLocksNobodyOut(t *testing.T) {
	config := server.Config{Data: t.TempDir()}
	s := st.Start(t, config)
	link, _ := st.Share(t, s.URL(), sample)
	stranger := st.Join(t, session.Config{Link: link})
	edit(t, stranger, typing(0, "x = [0] * (1 << 30)\nwhile True: pass\n"+strings.Repeat("(", 100_000)))
	edit(t, stranger, bench.Op{Kind: bench.OpReplace, Text: "\ufeff\ufeff\ufeff" + stranger.Bench().Source()})
	st.Settle(t, stranger)
	restart(t, s, config)

	owner := st.Join(t, session.Config{Link: link})
	before := st.Do(t, "GET", link.API("/bench?at=1"), link.Key, "").Body
	edit(t, owner, bench.Op{Kind: bench.OpReplace, Text: before})
	st.Settle(t, owner, stranger)
	if got := stranger.Bench().Source(); got != sample {
		t.Errorf("the bench is now:\n%.300s", got)
	}
}

func TestTwoVastEditsAreLeftToTheirAuthorToMerge(t *testing.T) {
	link, _ := st.Share(t, st.Start(t, server.Config{}).URL(), sample)
	w, moves := connect(t, link), proposal(repeated(`{"op":"move","part":"pc","pos":[#,0]}`, 1000))
	w.ask(moves)
	w.refused(strings.Replace(moves, `"A"`, `"B"`, 1), "retry", "")
}
