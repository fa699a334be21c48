package ieee1284

import "fmt"

// Stage is how far a command packet of IEEE 1284.3 has got. The packet is AA 55 00 FF 87 78, commands, and FF.
type Stage uint8

// Stages, each named for the last byte seen.
const (
	NoPacket Stage = iota
	AfterFF
	After87
	Commands
)

// The levels of [ReplyLines] with which a chain device answers the preamble.
const (
	ReplyLines = nibbleLines
	ReplyToFF  = PError | Select | NFault
	ReplyTo87  = Busy | Select | NFault
)

// Packet finds command packets on the data lines. Its zero value has seen nothing.
type Packet struct {
	Stage Stage
	// Answered is true if a chain device has given both replies on the status lines that were shown to [Packet.Data].
	Answered bool

	bytes uint64 // The last few values, since a control line moved.
}

// Data takes a change of the data lines, given the levels of a cable before and after it.
func (p *Packet) Data(was, is uint64) {
	if p.bytes == 0 {
		p.bytes = uint64(dataOf(was))
	}
	p.bytes = p.bytes<<8 | uint64(dataOf(is))
	switch {
	case p.bytes&0xFFFFFFFF == 0xAA5500FF:
		p.Stage = AfterFF
	case p.Stage == AfterFF && dataOf(is) == 0x87:
		p.Stage, p.Answered = After87, was&ReplyLines == ReplyToFF
	case p.Stage == After87 && dataOf(is) == 0x78:
		p.Stage, p.Answered = Commands, p.Answered && was&ReplyLines == ReplyTo87
	case p.Stage == Commands && dataOf(is) != 0xFF: // A nearer device may keep its strobe.
	default:
		p.Stage, p.Answered = NoPacket, false
	}
}

// Control takes a change of the control lines. It reports whether that is a command's strobe; any other ends the packet.
func (p *Packet) Control(changed uint64) (strobe bool) {
	if p.Stage == Commands && changed&Control == NStrobe {
		return true
	}
	*p = Packet{}
	return false
}

// ChainCommand is the byte that a packet strobes.
type ChainCommand byte

// The commands (W91284PIC, Table 6). Those that concern one device have its address in the low two bits.
const (
	ChainAssign     ChainCommand = 0x00
	ChainQuery      ChainCommand = 0x08
	ChainSelectEPP  ChainCommand = 0x20
	ChainDeselect   ChainCommand = 0x30
	ChainDisable    ChainCommand = 0x40
	ChainEnable     ChainCommand = 0x48
	ChainClearLatch ChainCommand = 0x50
	ChainSetLatch   ChainCommand = 0x58
	ChainSelectECP  ChainCommand = 0xD0
	ChainSelect     ChainCommand = 0xE0
)

var (
	commandsForAll = map[ChainCommand]string{
		ChainDeselect: "deselect all", ChainDisable: "disable interrupts", ChainEnable: "enable interrupts",
	}
	commandsForOne = map[ChainCommand]string{
		ChainAssign: "assign address %d", ChainQuery: "query device %d", ChainSelect: "select device %d",
		ChainSelectEPP: "select device %d for EPP", ChainSelectECP: "select device %d for ECP",
		ChainClearLatch: "clear latch %d", ChainSetLatch: "set latch %d",
	}
)

// Split is the command without its address, and the address.
func (c ChainCommand) Split() (verb ChainCommand, address int) { return c &^ 3, int(c & 3) }

func (c ChainCommand) String() string {
	if text, ok := commandsForAll[c]; ok {
		return text
	}
	verb, address := c.Split()
	if format, ok := commandsForOne[verb]; ok {
		return fmt.Sprintf(format, address)
	}
	return fmt.Sprintf("unknown command %02X", byte(c))
}
