package peripheral

import (
	"strings"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/part"
)

// What a link waits on its device for. The device's reasons say why each does not come.
const (
	Room  = annexb.Room  // For the byte on offer.
	Ready = annexb.Ready // For a byte after that.
	Data  = annexb.Data  // To send.
	Serve = annexb.Serve // Room or Data, whichever an EPP cycle needs.
)

// Answers is the status wires, as what can be wanted of a peripheral.
var Answers = ieee1284.Wires.Of(ieee1284.Status)

// Asked is the condition that the host is at event 1, and the peripheral still in compatibility mode.
func Asked(v *part.View) bool {
	return inCompatibility(v) && v.High("port", "nSelectIn") && !v.High("port", "nAutoFd")
}

func inCompatibility(v *part.View) bool {
	return v.State(StateColumn).Name == annexb.Resting[annexb.CompatIdle].Name
}

func forward(v *part.View) bool {
	return v.State(StateColumn).Name == annexb.Resting[annexb.Event32].Name
}

func hasNoData(v *part.View) bool { return strings.HasSuffix(v.State(StateColumn).Name, "no data") }

// owesData reports whether the host has asked for the next nibble or byte (event 7), and the link has yet to move on.
func owesData(v *part.View) bool {
	return strings.Contains(v.State(StateColumn).Wait.For, "(event 7)") && !v.High("port", "nAutoFd")
}

func low(wire string) engine.Wait { return engine.Wait{Port: "port", Wire: wire} }

// Offering is the reasons of a chip whose firmware waits while the chip has something for the host.
func Offering(hasData func(*part.View) bool, awaited ...string) []part.Reason {
	return []part.Reason{{
		For: awaited, When: part.All(hasData, inCompatibility), Then: part.On(part.Negotiation),
		Text:   "{part} has data for the host, which compatibility mode cannot carry",
		Advice: "Have the host negotiate nibble mode, byte mode, ECP or EPP, and read.",
	}, {
		For: awaited, When: part.All(hasData, forward), Then: low("nInit"),
		Text: "{part} has data for the host, and waits for it to turn the channel round (event 39)",
	}}
}

func inMode(prefix string) func(*part.View) bool {
	return func(v *part.View) bool { return strings.HasPrefix(v.State(StateColumn).Name, prefix) }
}

func isHigh(wire string) func(*part.View) bool {
	return func(v *part.View) bool { return v.High("port", wire) }
}

func isLow(wire string) func(*part.View) bool {
	return func(v *part.View) bool { return !v.High("port", wire) }
}

// Reasons is those that every peripheral has. They follow the device's own.
var Reasons = []part.Reason{
	{For: []string{Serve}, When: func(v *part.View) bool { return v.High("port", "nStrobe") }, Then: part.On(Data)},
	{For: []string{Serve}, Then: part.On(Room)},
	{For: []string{part.DeviceID}, Text: "{part} has no Device ID to give"},
	{
		For: []string{part.Intake}, When: func(v *part.View) bool { return v.High("port", "nSelectIn") },
		Text: "nSelectIn is high, so {part} is not selected", Advice: "Hold nSelectIn low in compatibility mode.",
	},
	{For: []string{part.Handshake}, When: inMode("compatibility"), Text: "{part} is in compatibility mode"},
	{For: []string{Data}, Text: "{part} has nothing to send"},
	{For: []string{"nAck"}, When: owesData, Then: part.On(Data)},
	{For: []string{part.Anything}, When: part.Waits(StateColumn), Then: part.On(StateColumn)},
	{
		For: Answers, When: part.All(Asked, isLow("nInit")), Then: engine.Wait{Port: "port", Wire: "nInit", High: true},
		Text: "{part} answers no negotiation while nInit holds it in reset",
	},
	{For: Answers, When: Asked, Text: "{part} does not answer a negotiation"},
	{For: []string{"Busy"}, When: inCompatibility, Text: "{part} is in compatibility mode, and has no byte in hand", Then: part.On(part.Negotiation)},
	{For: Answers, When: inCompatibility, Text: "{part} is in compatibility mode", Then: part.On(part.Negotiation)},
	{For: []string{"nFault"}, Then: part.On(Data)},
	{For: []string{"nAck", "PError"}, When: hasNoData, Then: part.On(Data)},
	{For: []string{"nAck", "PError"}, When: forward, Text: "{part} still faces forward in ECP", Then: low("nInit")},
	{For: []string{part.Anything}, When: inCompatibility, Text: "{part} waits for a byte", Then: low("nStrobe")},
	{For: []string{part.Anything}, When: forward, Text: "{part} waits for a byte", Then: low("nStrobe")},
	{
		For: []string{part.Anything}, When: part.All(inMode("nibble or byte"), isHigh("nAutoFd")), Then: low("nAutoFd"),
		Text: "{part} waits for the host to ask for data (event 7)",
	},
	{
		For: []string{part.Anything}, When: part.All(inMode("ECP reverse"), isHigh("nAutoFd")), Then: low("nAutoFd"),
		Text: "{part} waits for the host to be ready for a byte (event 46)",
	},
	{For: []string{part.Anything}, Text: "{part} rests in {detail}", Detail: func(v *part.View) string { return v.State(StateColumn).Name }, Then: part.On(part.Peer)},
}
