package server_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

var seeds = flag.Uint64("seeds", 4, "how many seeds TestEightClientsConverge tries")

// Each keystroke is a letter of its own, so that a test can count it. The CJK ideographs are enough for that.
const (
	firstIdeograph   = 0x4E00
	lettersPerClient = 1000
)

// dice is a seeded source for several goroutines.
type dice struct {
	mu     sync.Mutex
	source *rand.Rand
}

func (d *dice) roll(n int) int {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.source.IntN(n)
}

// faultyConn delays messages, repeats them, and breaks, before or after a message gets through.
type faultyConn struct {
	session.Conn
	dice  *dice
	again []byte
}

var errCut = errors.New("the test cut the connection")

func (f *faultyConn) Read(ctx context.Context) (message []byte, err error) {
	message, f.again = f.again, nil
	if message != nil {
		return message, nil
	}
	message, err = f.Conn.Read(ctx)
	switch roll := f.dice.roll(200); {
	case roll == 0:
		return nil, errCut
	case roll < 10:
		f.again = message
	case roll < 30:
		time.Sleep(time.Duration(roll) * 300 * time.Microsecond)
	}
	return message, err
}

func (f *faultyConn) Write(ctx context.Context, message []byte) error {
	roll := f.dice.roll(50)
	time.Sleep(time.Duration(roll) * 100 * time.Microsecond)
	if roll == 0 {
		return errCut
	}
	err := f.Conn.Write(ctx, message)
	switch {
	case roll == 1:
		return errCut
	case roll < 8 && strings.HasPrefix(string(message), `{"edit"`):
		return f.Conn.Write(ctx, message)
	}
	return err
}

// clashingOp is an edit from a small set, so that clients often contradict each other.
func clashingOp(d *dice, b *bench.Bench) bench.Op {
	port, printer := fmt.Sprint("lpt", 1+d.roll(2)), fmt.Sprint("printer", 1+d.roll(2))
	scratch := len([]rune(b.Part("scratch").Script()))
	at := d.roll(scratch + 1)
	ops := []bench.Op{
		{Kind: bench.OpAdd, Part: port, Text: "{type: ecp-port}"},
		{Kind: bench.OpAdd, Part: printer, Text: "{type: printer}"},
		{Kind: bench.OpRemove, Part: port},
		{Kind: bench.OpRemove, Part: printer},
		{Kind: bench.OpLink, Link: "cable", Ends: []string{port + ".port", printer + ".port"}},
		{Kind: bench.OpUnlink, Link: "cable"},
		{Kind: bench.OpMove, Part: printer, Pos: &bench.Pos{d.roll(900), d.roll(900)}},
		{Kind: bench.OpSet, Key: "title", Text: fmt.Sprint("title ", d.roll(99))},
		{Kind: bench.OpAct, Action: &bench.Action{At: 1000, Part: printer, Do: "paper-out"}},
		{Kind: bench.OpSplice, Part: "scratch", At: at, Delete: d.roll(min(scratch-at, 5) + 1), Text: []string{"", "x\n", " é", "\t"}[d.roll(4)]},
	}
	return ops[d.roll(len(ops))]
}

// The seed fixes each client's choices and faults. How they interleave is up to the scheduler.
func TestEightClientsConverge(t *testing.T) {
	base := st.Start(t, server.Config{}).URL()
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			link, _ := st.Share(t, base, "version: 1\nparts:\n  pc: {type: pc}\n  scratch: {type: pc}\n  lpt1: {type: ecp-port}\n")
			clients, typed := make([]*session.Client, 8), make([][]rune, 8)
			var all sync.WaitGroup
			for i := range clients {
				network := &dice{source: rand.New(rand.NewPCG(seed, uint64(100+i)))}
				config := session.Config{Link: link, Dial: func(ctx context.Context, url string) (session.Conn, error) {
					conn, err := session.Dial(ctx, url)
					return &faultyConn{Conn: conn, dice: network}, err
				}}
				clients[i] = st.Join(t, config)
				all.Go(func() {
					clients[i], typed[i] = editAtRandom(t, clients[i], config, &dice{source: rand.New(rand.NewPCG(seed, uint64(i)))}, rune(firstIdeograph+lettersPerClient*i))
				})
			}
			all.Wait()
			st.Settle(t, clients...)
			want, script := st.Source(t, link), clients[0].Bench().Part("pc").Script()
			for i, c := range clients {
				if got := c.Bench().Source(); got != want {
					t.Errorf("client %d has:\n%s\nthe server has:\n%s", i, got, want)
				}
				for _, letter := range typed[i] {
					if n := strings.Count(script, string(letter)); n != 1 {
						t.Errorf("client %d's keystroke %q is there %d times", i, letter, n)
					}
				}
			}
		})
	}
}

// editAtRandom edits for a while. It types letters from next up into pc's script, and returns them.
func editAtRandom(t *testing.T, c *session.Client, config session.Config, d *dice, next rune) (_ *session.Client, typed []rune) {
	for range 80 {
		time.Sleep(time.Duration(d.roll(12)) * time.Millisecond)
		switch roll := d.roll(40); {
		case roll == 0: // The tab is reloaded.
			c.Close()
			config.Saved = c.Saved()
			c = st.Open(t, config)
		case roll < 20:
			at := d.roll(len([]rune(c.Bench().Part("pc").Script())) + 1)
			if err := c.Edit([]bench.Op{{Kind: bench.OpSplice, Part: "pc", At: at, Text: string(next)}}); err != nil {
				t.Error(err)
			}
			typed = append(typed, next)
			next++
		default:
			// It may well not apply. An undo could take back typing, so that is tried on clashes that cannot be dropped.
			op := clashingOp(d, c.Bench())
			op.Text = strings.Replace(op.Text, "x\n", string(next+lettersPerClient/2)+"\n", 1)
			applied := c.Edit([]bench.Op{op}) == nil
			addsLine := op.Kind == bench.OpSplice && strings.HasSuffix(op.Text, "\n")
			if applied && addsLine && roll < 30 {
				_ = c.Undo()
			}
		}
	}
	return c, typed
}
