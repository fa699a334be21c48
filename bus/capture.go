package bus

import "github.com/strobe/strobe/engine"

// SurveySamples is how many changes of a capture are read ahead, to learn its sample period and its first state.
const SurveySamples = 4096

// Capture declares how a bus is found among a logic analyser's channels, and decoded from them.
type Capture struct {
	// Aliases lists the other names that --bus takes, in lower case and without spaces.
	Aliases  []string
	Channels Channels

	// Sides is the two stand-in parts that are drawn at the ends of a captured link.
	Sides [2]Side
	// ActiveLow is true if every wire is asserted when low.
	ActiveLow bool
	// Losses says what goes wrong without the channel of some wires, besides the data lines.
	Losses []Loss

	// Strobes and Answers are the wires of the two sides of the handshake. If they often move in the same sample, the
	// capture is too coarse to show the order of edges, and findings of OrderRules become notes.
	Strobes, Answers uint64
	OrderRules       []string
	// Seldom marks the wires that hardly ever move on a working bus. If they move often, power is coming or going.
	Seldom uint64
	Shape  Shape
	// MaxDelay is the delay of the longest link. A capture does not say where on the link the analyser sat.
	MaxDelay engine.Time

	// NewReplay makes a link whose first net takes its levels from the capture.
	NewReplay func(sim *engine.Sim, spec Spec) Replay
}

// Channels lists what people call the wires of a bus. Every name is in lower case, with no polarity mark.
type Channels struct {
	// Strobe and Data are the wires without which nothing can be decoded. Data is eight wires.
	Strobe, Data uint64
	// Optional marks the wires whose absence is not worth a finding.
	Optional uint64
	// DataStems lists the names of the data lines without their number, the likeliest first.
	DataStems []string
	// DataFromOne is true if the lines of the first stem count from 1, as DIO1 to DIO8 do.
	DataFromOne bool
	// Names gives each wire's names, with spaces between them.
	Names map[uint64]string
	// AltNames is a second set of names, which are too common as words to be trusted alone. They count only if the
	// strobe and one of AltWitness both go by them.
	AltNames   map[uint64]string
	AltWitness uint64
	// IfMarked maps an active-high wire to the one that is meant when its name has an active-low mark.
	IfMarked map[uint64]uint64
	// Fillers lists words that name the bus, and so do not tell one link's channels from another's.
	Fillers []string
}

// Shape describes the handshake, so that it can be found among channels that have only numbers.
type Shape struct {
	// Rising and Falling are the wires that answer a strobe by going high, and by going low.
	Rising, Falling uint64
	// FallsWithinStrobe is true if Falling is low before the strobe ends.
	FallsWithinStrobe bool
	// Marks lists the wires that are low for some bytes, the most often low first.
	Marks []uint64
}

// Side is one end of a captured link.
type Side struct {
	Name, Title string
	Role        string // As in [End].
	Leads       bool
	Drives      uint64
}

// Loss is the consequence of a capture's having no channel for some wires.
type Loss struct {
	Wires uint64
	Text  string // A clause, such as "commands read as data".
}

// Survey holds what the start of a capture shows of one link.
type Survey struct {
	First      []engine.Sample // At most about [SurveySamples].
	Resolution engine.Time     // A time is a fault only if it is wrong by more than this.
	Missing    uint64          // The wires with no channel.
	Sides      [2]string       // The names of the stand-in parts.
}

// Replay is a link whose levels come from a capture.
type Replay interface {
	Link
	// Start sets the decoder up before the first levels. It returns a sentence if it had to guess the first state.
	Start(s Survey, report func(engine.Finding)) (guess string)
	// RulesBelowResolution lists the rules with a limit that is finer than the capture can show.
	RulesBelowResolution() []string
}

// Rejoiner is a [Replay] whose decoder can sit out a stretch of a capture, such as one that was not recorded.
type Rejoiner interface {
	// Pause keeps the decoder from seeing the levels that follow.
	Pause()
	// Resume ends the pause. next holds the samples that follow the stretch, which the decoder has yet to see.
	Resume(next []engine.Sample)
}
