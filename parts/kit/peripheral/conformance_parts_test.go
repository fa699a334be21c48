package peripheral_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/parts/parttest"
)

// This file is the parts that the conformance suite runs over, and where each may differ from the rest.

// subject is a part that claims to comply with IEEE 1284.
type subject struct {
	name string
	// start puts the part on line, with every mode that it has allowed. The reply is what firmware.supply will be given.
	start func(t *testing.T, reply string) (*parttest.Rig, firmware)
	// refuses gives the reason for each request of Table 4 that the part must refuse.
	refuses map[byte]string
	// differs gives the reason for each way in which the part must differ.
	differs map[difference]string
}

// difference is something in which a part is unlike the others. A case tests the other behaviour, if there is one.
type difference int

const (
	keepsNoData difference = iota + 1
	hasNoReply
	noReverseChannel
	noHostTimer
	needsNoReceipt
	nFaultFollowsData
)

var subjects = []subject{
	{name: "printer", start: startPrinter},
	{name: "scanner", start: startScanner, differs: map[difference]string{
		keepsNoData:      "it drops what it is sent",
		noReverseChannel: "it sends on the host's channel",
	}},
	{name: "epp-device", start: startEPPDevice, differs: map[difference]string{
		keepsNoData: "only EPP reaches its registers",
		hasNoReply:  "only EPP reaches its registers",
	}},
	{name: "cd1283", start: startCD1283, refuses: map[byte]string{
		requestLink: "CD1283, 7.4.4: NER has no bit for it",
	}},
	{name: "w91284pic at 16 MHz", start: startW91284PIC(16), refuses: picRefuses, differs: picDiffers},
	{name: "w91284pic at 40 MHz", start: startW91284PIC(40), refuses: picRefuses, differs: picDiffers},
}

var picRefuses = map[byte]string{
	requestLink:             "W91284PIC, 3.5: NEMR has no bit for it",
	requestRLE:              "W91284PIC, 3.5: its ECP is without RLE",
	requestID | requestByte: "W91284PIC, 4.5: it gives its Device ID only in nibble mode",
	requestID | requestECP:  "W91284PIC, 4.5",
	requestID | requestRLE:  "W91284PIC, 4.5",
}

var picDiffers = map[difference]string{
	noReverseChannel:  "W91284PIC, 3.2: in ECP a write to CADR does nothing",
	noHostTimer:       "W91284PIC, 3.15: the only timeouts are EPP's",
	needsNoReceipt:    "W91284PIC, 4.4.2: a byte is accepted at event 10, and the data changes after event 11",
	nFaultFollowsData: "W91284PIC, 4.4.1: nFault follows the transmit FIFO",
}

// firmware is what stands behind a part's port. A finished product has its own, and for a chip the test plays it.
type firmware interface {
	// supply gives the part the reply to send. It returns as the part comes to have it.
	supply(reply string)
	// supplyID follows an accepted request for the Device ID.
	supplyID()
	// collect makes room, and returns all data so far, with the latest ECP channel.
	collect() (data string, channel byte)
	// receiveAgain follows the end of a reply.
	receiveAgain()
	// echoAddress has an EPP address read give the address that was last written.
	echoAddress()
}

const (
	deviceID           = "MFG:A;MDL:B;"
	deviceIDWithLength = "\x00\x0E" + deviceID

	// A reply that starts with these has the reverse channel 5, or is to be compressed.
	onChannel5, compressed = "5:", "zzzzz"

	// keepAlive makes a run last for longer than any case.
	keepAlive = "actions: [{at: 9s, part: dut, do: power-off}]\n"
)

// product is the firmware of a finished product, whose settings make its reply ready at replyAt.
type product struct {
	*parttest.Rig
	prints bool
}

const replyAt = 2 * ms

func startProduct(t *testing.T, settings, files string) *parttest.Rig {
	declaration := fmt.Sprintf("{modes: [byte, ecp, rle, epp, link], id: %q, type: %s}", deviceID, settings)
	r := parttest.New(t, declaration, keepAlive+files)
	r.Drive(parttest.HostAtRest)
	return r
}

func startPrinter(t *testing.T, reply string) (*parttest.Rig, firmware) {
	settings := fmt.Sprintf("printer, buffer: 8, speed: 20000, reply: %q, reply_after: %dns", reply, replyAt/ns)
	if strings.HasPrefix(reply, onChannel5) {
		settings += ", reply_channel: 5"
	}
	r := startProduct(t, settings, "")
	return r, product{Rig: r, prints: true}
}

func startScanner(t *testing.T, reply string) (*parttest.Rig, firmware) {
	settings, files := "scanner, scan_after: 10s", ""
	if reply != "" {
		settings = fmt.Sprintf("scanner, file: reply, scan_after: %dns", replyAt/ns)
		files = fmt.Sprintf("files: {reply: {text: %q}}", reply)
	}
	r := startProduct(t, settings, files)
	return r, product{Rig: r}
}

func startEPPDevice(t *testing.T, _ string) (*parttest.Rig, firmware) {
	r := startProduct(t, "epp-device", "")
	return r, product{Rig: r}
}

func (p product) supply(string) { p.Wait(replyAt - p.Now()) }
func (product) supplyID()       {}
func (product) receiveAgain()   {}
func (product) echoAddress()    {}

func (p product) collect() (data string, channel byte) {
	p.Wait(500 * us) // The printer's buffer empties.
	v := p.Run.View("dut", p.Now())
	if p.prints {
		data = string(v.Type.Products(v)[0].Bytes)
	}
	return data, byte(v.Value("channel"))
}

// The CD1283's registers and bits (7.3, 7.4).
const (
	cdPCR, cdE1284, cdETxfr                = 0x20, 0x40, 0x20
	cdHTVR, cdOneSecond                    = 0x24, 0xC0
	cdSPR, cd500ns                         = 0x26, 13
	cdNER, cdEveryMode                     = 0x28, 0x5F
	cdSCR, cdRevRq                         = 0x2A, 0x01
	cdOVR, cdSelectedAndNoFault            = 0x2B, 0x18
	cdDMABUF                               = 0x30
	cdPFCR, cdFIFOres, cdDMAdir            = 0x31, 0x80, 0x20
	cdRLEen, cdSetTAG, cdDMAbufWe          = 0x08, 0x04, 0x01
	cdHRSR, cdHR1full, cdHR2full, cdHR2tag = 0x34, 0x80, 0x20, 0x10
	cdPFHR1, cdPFHR2, cdSDTCR              = 0x35, 0x36, 0x3D
	cdResetTime                            = 500 * us
)

type cd1283 struct {
	*parttest.Rig
	data    []byte
	channel byte
}

// startCD1283 follows the data sheet's 6.2.2.
func startCD1283(t *testing.T, _ string) (*parttest.Rig, firmware) {
	c := &cd1283{Rig: parttest.NewChip(t, "{type: cd1283}\n"+keepAlive)}
	c.Drive(parttest.HostAtRest)
	c.Wait(cdResetTime)
	c.Out(cdSPR, cd500ns)
	c.Out(cdHTVR, cdOneSecond)
	c.Out(cdNER, cdEveryMode)
	c.Out(cdOVR, cdSelectedAndNoFault)
	c.receiveAgain()
	c.Out(cdPCR, cdE1284|cdETxfr)
	return c.Rig, c
}

func (c *cd1283) receiveAgain() { c.Out(cdPFCR, cdFIFOres|cdRLEen, cdRLEen) }
func (c *cd1283) echoAddress()  {} // EAR serves both ways.

func (c *cd1283) supplyID() {
	c.Out(cdPFCR, cdFIFOres|cdDMAdir, cdDMAdir)
	c.Out(cdPFHR1, []byte(deviceIDWithLength)...)
}

func (c *cd1283) supply(reply string) {
	c.Out(cdPFCR, cdFIFOres|cdDMAdir, cdDMAdir)
	c.Out(cdSCR, cdRevRq)
	switch {
	case strings.HasPrefix(reply, onChannel5):
		c.Out(cdPFCR, cdDMAdir|cdSetTAG)
		c.Out(cdPFHR1, channelAddress|5)
	case strings.HasPrefix(reply, compressed): // Only words pass the compressor (5.4.7).
		c.Out(cdPFCR, cdDMAdir|cdRLEen|cdDMAbufWe)
		c.Drive("nWORD=0")
		for ; len(reply) >= 2; reply = reply[2:] {
			c.BusCycle("nWR", cdDMABUF, uint16(reply[0])|uint16(reply[1])<<8)
		}
		c.Drive("nWORD=1")
		c.Out(cdPFCR, cdDMAdir)
	}
	c.Out(cdPFHR1, []byte(reply)...)
}

func (c *cd1283) collect() (data string, channel byte) {
	for {
		c.Out(cdSDTCR, 0) // A last byte moves on only when it is stale (5.4.6).
		switch holding := c.In(cdHRSR); {
		case holding&cdHR2tag != 0:
			c.channel = c.In(cdPFHR2) &^ channelAddress
		case holding&cdHR2full != 0:
			c.data = append(c.data, c.In(cdPFHR2))
		case holding&cdHR1full == 0:
			return string(c.data), c.channel
		}
	}
}

// The W91284PIC's registers and bits (3.0).
const (
	picDATA, picCADR, picRFCR                  = 0x00, 0x01, 0x0D
	picPCCR, picAutoCentronics, picInterfaceEn = 0x02, 0x10, 0x01
	picNEMR, picEveryMode                      = 0x04, 0x55
	picTCPR, picAckBeforeBusyFalls             = 0x0B, 0x40
)

type w91284pic struct {
	*parttest.Rig
	data []byte
}

// startW91284PIC follows the data sheet's 4.1.
func startW91284PIC(megahertz byte) func(*testing.T, string) (*parttest.Rig, firmware) {
	return func(t *testing.T, _ string) (*parttest.Rig, firmware) {
		r := parttest.NewChip(t, fmt.Sprintf("{type: w91284pic, chain: false, clock: %d MHz}\n%s", megahertz, keepAlive))
		r.Drive(parttest.HostAtRest)
		r.Out(picTCPR, picAckBeforeBusyFalls|megahertz/2)
		r.Out(picNEMR, picEveryMode)
		r.Out(picPCCR, picAutoCentronics|picInterfaceEn)
		return r, &w91284pic{Rig: r}
	}
}

func (p *w91284pic) supply(reply string) { p.Out(picDATA, []byte(reply)...) }
func (p *w91284pic) supplyID()           { p.supply(deviceIDWithLength) }
func (p *w91284pic) receiveAgain()       {}
func (p *w91284pic) echoAddress()        { p.Out(picCADR, p.In(picCADR)) }

func (p *w91284pic) collect() (data string, channel byte) {
	for p.In(picRFCR) > 0 {
		p.data = append(p.data, p.In(picDATA))
	}
	return string(p.data), p.In(picCADR) &^ channelAddress
}
