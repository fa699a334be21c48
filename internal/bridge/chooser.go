package bridge

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net"
	"slices"
	"strings"
	"sync"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/mcu"
	"github.com/strobe/strobe/parts/part"
)

// maxUndecidedBytes bounds the requests that are kept while none has shown what the client is. It is then a driver.
const maxUndecidedBytes = 64 << 20

var (
	// portRequests have a port as their first argument.
	portRequests = []string{"inb", "inw", "inl", "outb", "outw", "outl", "wait_for"}
	// firmwareRequests depend on the part's own clock or interrupts, so the trial run cannot answer them for an mcu too.
	firmwareRequests = []string{"clock", "sleep", "wait_irq", "ack_irq"}
	// pcPorts are the 8259s, with which a driver often begins. They lie inside the window of a chip at base 0.
	pcPorts = []uint16{master8259, master8259 + 1, slave8259, slave8259 + 1}
)

// Chooser settles whether a qtest client is a driver or firmware, on a bench that has a pc with a script and an mcu with
// none. The client's first access to a port tells. Until then a trial run answers as the pc, and the real run is later
// given the same requests.
type Chooser struct {
	listener net.Listener
	firmware *bench.Part
	windows  []cpu.Window // Of the chips on the mcu's bus.
	trial    *Bridge
	toTrial  net.Conn
}

// NewChooser returns nil if the bench and the options leave no doubt. Otherwise [Chooser.Close] must be called.
func NewChooser(b *bench.Bench, o Options) (*Chooser, error) {
	if o.QTest == nil || o.Prologix != nil || o.Part != "" {
		return nil, nil
	}
	i := slices.IndexFunc(b.Parts, func(p *bench.Part) bool {
		return p.Type.Name == mcu.Type.Name && p.Script() == "" && b.LinkAt(p, part.ProcessorPort) != nil
	})
	driver, err := partToReplace(b, qtestProtocol, "")
	if err != nil {
		return nil, err
	}
	hasScriptedPC := driver.Type.Name != mcu.Type.Name && driver.Script() != ""
	if i < 0 || !hasScriptedPC {
		return nil, nil
	}
	c := &Chooser{listener: o.QTest, firmware: b.Parts[i]}
	for _, e := range b.LinkAt(c.firmware, part.ProcessorPort).Ends {
		if e.Part != c.firmware && e.Part.Type.Windows != nil {
			c.windows = append(c.windows, e.Part.Type.Windows(e.Part.Settings)...)
		}
	}
	ours, theirs := net.Pipe()
	c.toTrial = ours
	c.trial, err = New(b, Options{QTest: newResumedListener(theirs, nil), Once: true, Record: true})
	if err != nil {
		return nil, err
	}
	return c, nil
}

// Recording returns the bench as it is before any request. Call it before [Chooser.Choose].
func (c *Chooser) Recording() (source string, cut engine.Time, err error) { return c.trial.Recording() }

// Close ends the trial run.
func (c *Chooser) Close() { c.trial.Run.Close() }

// Choose waits for the first client to show what it is, or for ctx to end. It returns the part to stand in for, and a
// listener that starts with that client, from its first request.
func (c *Chooser) Choose(ctx context.Context) (name string, clients net.Listener) {
	name = c.trial.proxies[0].part.Name
	stopClosing := context.AfterFunc(ctx, func() { _ = c.listener.Close() })
	conn, err := c.listener.Accept()
	stopClosing()
	if err != nil {
		return name, c.listener
	}
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()

	trying, stopTrial := context.WithCancel(ctx)
	var trial sync.WaitGroup
	trial.Go(func() { c.trial.Serve(trying) })
	client, isFirmware := c.answerUntilDecided(conn)
	_ = c.toTrial.Close() // The trial's last reply has been read.
	stopTrial()
	trial.Wait()
	if isFirmware {
		name = c.firmware.Name
	}
	return name, newResumedListener(client, c.listener)
}

// answerUntilDecided has the trial run answer a client's requests, up to the first that shows what the client is.
func (c *Chooser) answerUntilDecided(conn net.Conn) (client *resumedConn, isFirmware bool) {
	var heard bytes.Buffer
	client = &resumedConn{Conn: conn, in: io.MultiReader(&heard, conn)}
	requests, replies := bufio.NewReader(io.TeeReader(conn, &heard)), bufio.NewReader(c.toTrial)
	for heard.Len() < maxUndecidedBytes {
		line, err := qtestProtocol.readLine(requests)
		if err != nil {
			break
		}
		if isFirmware, decided := c.classify(string(line)); decided {
			return client, isFirmware
		}
		if _, err := c.toTrial.Write(append(line, '\n')); err != nil {
			break
		}
		for answered := false; !answered; {
			reply, err := replies.ReadBytes('\n')
			if err != nil {
				return client, false
			}
			_, _ = conn.Write(reply) // A client may send its requests and leave.
			answered = !isNotice(reply)
		}
		client.answered++
	}
	return client, false
}

// classify reports whether a request is firmware's. If decided is false, the request could be a driver's or firmware's.
func (c *Chooser) classify(request string) (isFirmware, decided bool) {
	words := strings.Fields(request)
	if len(words) > 0 && slices.Contains(firmwareRequests, words[0]) {
		return true, true
	}
	if len(words) < 2 || !slices.Contains(portRequests, words[0]) {
		return false, false
	}
	a := arguments{words: words[1:], names: []string{"PORT"}}
	port := uint16(a.number(0, 0xFFFF))
	onChip := slices.ContainsFunc(c.windows, cpu.Window{First: port, Last: port}.Overlaps)
	return onChip && !slices.Contains(pcPorts, port), a.err == nil
}

// isNotice reports whether a line from the bridge is one of those that come before a reply.
func isNotice(line []byte) bool {
	return bytes.HasPrefix(line, []byte("IRQ ")) || bytes.HasPrefix(line, []byte("INTR"))
}
