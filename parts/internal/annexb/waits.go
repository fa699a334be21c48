package annexb

import "github.com/strobe/strobe/engine"

// What a machine waits on its device for.
const (
	Room  = "room"  // For the byte on offer.
	Ready = "ready" // For a byte after that.
	Data  = "data"  // To send.
	Serve = "serve" // Room or Data, whichever an EPP cycle needs.
)

func awaits(name, what, wire string, high bool) engine.State {
	return engine.State{Name: name, Wait: engine.Wait{For: what, Port: "port", Wire: wire, High: high}}
}

// bothHigh is a wait for two of the host's wires to be high.
func bothHigh(first, second, what string) engine.Wait {
	return engine.Wait{For: what, Port: "port", Wire: first, High: true, And: &engine.Wait{Port: "port", Wire: second, High: true}}
}

// Resting describes each state that lasts until a wire or the device changes. The others pass with time alone.
var Resting = [Count]engine.State{
	CompatIdle:  {Name: "compatibility mode"},
	CompatBusy:  awaits("compatibility mode", "nStrobe to rise", "nStrobe", true),
	CompatTaken: {Name: "compatibility mode", Wait: engine.Wait{For: "itself to be ready for another byte", On: Ready}},
	CompatAcked: {Name: "compatibility mode", Wait: engine.Wait{For: "room for the byte that it has latched", On: Room}},

	Event2:  awaits("negotiating", "nStrobe to fall (event 3)", "nStrobe", false),
	Event3:  {Name: "negotiating", Wait: bothHigh("nStrobe", "nAutoFd", "nStrobe and nAutoFd to rise (event 4)")},
	Event6:  awaits("negotiating", "nAutoFd to fall (event 30)", "nAutoFd", false),
	Refused: awaits("request refused", "nSelectIn to fall (event 22)", "nSelectIn", false),
	Linked:  awaits("negotiating", "a further request byte (event 51)", "nStrobe", false),
	Event52: awaits("negotiating", "nStrobe to rise (event 53)", "nStrobe", true),

	DataAvailable: awaits("nibble mode", "nAutoFd to fall (event 7)", "nAutoFd", false),
	NoData:        {Name: "nibble mode, no data"},
	ReverseIdle:   {Name: "nibble mode, idle", Wait: engine.Wait{For: "something to send (event 18)", On: Data}},
	Event19:       awaits("nibble mode, interrupt", "nAutoFd to rise (event 20)", "nAutoFd", true),
	Event9:        awaits("nibble mode", "nAutoFd to rise (event 10)", "nAutoFd", true),
	Event11:       awaits("nibble mode", "nAutoFd to fall (event 12)", "nAutoFd", false),

	Event32:  {Name: "ECP forward"},
	Event35:  {Name: "ECP forward", Wait: engine.Wait{For: "room for the byte on offer (event 36)", On: Room}},
	Event36:  awaits("ECP forward", "nStrobe to rise (event 37)", "nStrobe", true),
	NotReady: {Name: "ECP forward", Wait: engine.Wait{For: "itself to be ready for another byte (event 32)", On: Ready}},
	Event73:  {Name: "ECP recovery", Wait: bothHigh("nInit", "nStrobe", "nInit and nStrobe to rise (event 74)")},
	Event41:  {Name: "ECP reverse, idle", Wait: engine.Wait{For: "something to send (event 42)", On: Data}},
	Event43:  awaits("ECP reverse", "nAutoFd to rise (event 44)", "nAutoFd", true),
	Event45:  awaits("ECP reverse", "nAutoFd to fall (event 46)", "nAutoFd", false),

	Event24: awaits("terminating", "nAutoFd to fall (event 25)", "nAutoFd", false),
	Event27: awaits("terminating", "nAutoFd to rise (event 28)", "nAutoFd", true),

	EPPIdle:    {Name: "EPP"},
	EPPStrobed: {Name: "EPP", Wait: engine.Wait{For: "room for the byte on offer, or a byte to give (event 58)", On: Serve}},
	Event58:    {Name: "EPP", Wait: bothHigh("nAutoFd", "nSelectIn", "the strobe to rise (event 59 or 63)")},
}

// HostMustAnswer marks the states in mid-handshake, where the host must answer within T_H. Elsewhere a host may take
// for ever: between bytes, and at events 44 and 46, which are its flow control.
var HostMustAnswer = [Count]bool{
	Event2: true, Event3: true, Event6: true, Event52: true, Event9: true, Event11: true,
	Event36: true, Event73: true, Event24: true, Event27: true,
}
