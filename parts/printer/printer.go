// Package printer is a well-behaved IEEE 1284 printer, and the paper and buttons that any printer has.
package printer

import (
	"slices"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the printer.
var Type = &part.Type{
	Name: "printer", Title: "Printer", Group: part.Devices, Prefix: "printer",
	Icon:    part.Icon{Label: "Printer", Path: "M7 9V3h10v6M7 17H3V9h18v8h-4M7 14h10v7H7z"},
	Summary: "A well-behaved IEEE 1284 printer that shows what it prints.",
	Ports:   peripheral.Ports,
	Params: slices.Concat(peripheral.Params("MFG:Strobe;MDL:Printer;CMD:TEXT;CLS:PRINTER;", "[nibble, byte, ecp, rle]"), []part.Param{
		{Name: "pad", Kind: part.Number, Default: "1", Min: 1, Max: 8, Doc: "In ECP, zeros pad its reply to a multiple of this many bytes, so that a wide port's last PWord fills."},
		{Name: "reply", Kind: part.Text, Max: 1 << 20, Doc: "Text that it has to send back."},
		{Name: "reply_after", Kind: part.Duration, Default: "0", Max: int64(engine.Hour), Doc: "How long after power-on the reply is ready."},
		{Name: "reply_channel", Kind: part.Number, Default: "0", Max: 127, Doc: "The ECP channel of the reply. At 0 it goes on the host's."},
		{Name: "speed", Kind: part.Number, Default: "0", Max: 10_000_000, Doc: "Bytes printed in a second. At 0 it prints as fast as they come."},
		{Name: "buffer", Kind: part.Number, Default: "4096", Min: 1, Max: 16 << 20, Doc: "Bytes waiting to be printed that make it busy."},
		{
			Name: "withholds", Kind: part.Choice, Choices: []string{"event-32", "event-36"}, Default: "event-32",
			Doc: "How it stops the host in ECP: Busy stays high after a byte, or a strobe gets no answer, which calls for host recovery.",
		},
	}),
	Actions:  append(slices.Clip(PanelActions), part.Action{Name: "reply", Doc: "It has its reply to send, once more."}),
	Pins:     part.Pins("port", ieee1284.ControlAndStatus, nil),
	Starter:  starter,
	Reasons:  reasons,
	New:      newPrinter,
	Size:     draw.Pt(196, part.Height),
	Body:     part.PrinterBody,
	Draw:     drawFace,
	Products: Products,
}

// bufferColumn is the bytes that have been taken and not yet printed.
const bufferColumn = part.BacklogColumn

type printer struct {
	peripheral.Station
	paper              *Paper
	panel              *Panel
	replying, printing *engine.Timer
	level              *engine.Column

	reply            []byte
	byteTime         engine.Time // To print a byte, or 0 if it takes no time.
	size             int         // Of the buffer.
	withholdsEvent36 bool

	buffered int
	rle      bool
	copies   int // How many bytes the next data byte stands for.
}

func newPrinter(env *part.Env) part.Model {
	s := env.Settings
	p := &printer{
		paper: NewPaper(env), level: env.Column(bufferColumn),
		reply: []byte(s.Text("reply")), size: s.Int("buffer"), withholdsEvent36: s.Text("withholds") == "event-36",
	}
	p.Connect(env, p)
	p.Channel = byte(s.Int("reply_channel"))
	if speed := s.Int("speed"); speed > 0 {
		p.byteTime = engine.Second / engine.Time(speed)
	}
	p.panel = NewPanel(env, func() {
		p.printNext()
		p.Link.Step()
	})
	p.replying = env.Timer(func() { p.Announce(p.reply) })
	p.printing = env.Timer(p.bytePrinted)
	return p
}

func (p *printer) PowerOn() {
	p.rle, p.copies = false, 1
	p.addToBuffer(-p.buffered)
	p.panel.PowerOn()
	p.Station.PowerOn()
	p.replying.After(p.Env.Settings.Time("reply_after"))
}

func (p *printer) Act(action string, powered bool) {
	switch {
	case action != "reply":
		p.panel.Act(action, powered)
	case powered:
		p.Announce(p.reply)
	}
}

func (p *printer) Status() uint64 { return p.panel.Status() }

// Selected is always true: like most printers, it pays nSelectIn no heed in compatibility mode.
func (p *printer) Selected(bool) bool { return true }

func (p *printer) wantsMore() bool { return p.panel.OK() && p.buffered < p.size }

func (p *printer) withholdingEvent36() bool { return p.withholdsEvent36 && p.Link.InECP() }

func (p *printer) HasRoom() bool { return !p.withholdingEvent36() || p.wantsMore() }

func (p *printer) Ready() bool { return p.withholdingEvent36() || p.wantsMore() }

func (p *printer) Changed(c peripheral.Change, r ieee1284.Request) {
	p.rle = c == peripheral.Accepted && r.Mode() == ieee1284.RequestRLE
	p.copies = 1
}

func (p *printer) Take(s part.Slot) {
	switch {
	case !s.Tagged():
		p.paper.Print(p.Flow, byte(s), p.copies)
		if p.byteTime != 0 {
			p.addToBuffer(p.copies)
			p.printNext()
		}
		p.copies = 1
	case s.IsCount() && p.rle:
		p.copies = int(byte(s)) + 1
		p.Flow.Note(part.Folded, s)
	default:
		p.Station.Take(s)
		if s.IsCount() {
			p.Env.Report(engine.Finding{
				Severity: engine.Warning, Rule: "count-without-rle", Source: "IEEE 1284, 6.9",
				Text:   "a run-length count arrives though RLE was not negotiated, and is ignored",
				Advice: "Negotiate with the request 30, or send no counts.",
			})
		}
	}
}

func (p *printer) addToBuffer(n int) {
	p.buffered += n
	p.level.Set(p.Env.Now(), uint64(p.buffered))
}

// printNext starts on the next byte of the buffer, if it can.
func (p *printer) printNext() {
	if p.buffered > 0 && p.panel.OK() && !p.printing.Pending() {
		p.printing.After(p.byteTime)
	}
}

func (p *printer) WorkLeft() engine.Time {
	if !p.printing.Pending() {
		return 0
	}
	return p.byteTime * engine.Time(p.buffered)
}

func (p *printer) bytePrinted() {
	p.addToBuffer(-1)
	p.printNext()
	p.Link.Step()
}

func drawFace(f *part.Face) {
	if !WritePanelError(f) {
		peripheral.WriteState(f)
	}
	buffered := f.Value(bufferColumn)
	DrawPaper(f, buffered, f.Value(peripheral.WaitingColumn))
	if f.Settings.Int("speed") > 0 {
		bar := draw.Rc(part.Margin, 204, f.Width(), 3)
		f.Box(bar, 1.5, draw.Well)
		bar.W *= min(float32(buffered)/float32(f.Settings.Int("buffer")), 1)
		f.Box(bar, 1.5, draw.Peripheral)
	}
}

func starter(w part.Wiring) part.Starter {
	return part.Starter{Script: `load("ieee1284.star", "ECP_RLE", "compat_write", "device_id", "ecp_write_dma", "negotiate", "open_port", "send_data", "terminate", "wait_online")

` + part.OpenPort(w) + `if not wait_online(port, 10 * MS):
    print("The printer is not on line.")
elif payload() != None:  # A file has been dropped on the bench.
    send_data(port, printable_payload())
else:
` + part.PrintBothWays + `
    # The other direction: the printer says what it is, a nibble at a time.
    print(device_id(port))
`}
}
