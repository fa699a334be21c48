package part

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/strobe/strobe/engine"
)

// The rules under which a part reports its own trouble.
const (
	DeviceError        = "device-error"        // The part has raised an error, as an instrument does.
	UnknownInstruction = "unknown-instruction" // The part was sent something that it does not know.
	NoRegister         = "no-register"         // Software has written where the part has no register that takes a write.
	Unmodelled         = "not-modelled"        // The real part would do something that the model does not.
)

const (
	// maxTroubles is how many different troubles of one part are listed. Later ones are counted together.
	maxTroubles = 20
	// maxQuoted is how many bytes of a command a finding shows.
	maxQuoted = 60
)

// Trouble is something that has gone wrong inside a part, and that its wires do not show.
type Trouble struct {
	Rule    string // By default, [DeviceError].
	Code    int    // The part's own number for the error, or 0 if it has none.
	Text    string // With a Code, the part's own words, such as "Undefined header". Otherwise a clause.
	Command string // What the part was sent that caused the trouble, if anything. Any bytes will do.
	Advice  string // What to try, as a sentence.
	Source  string // The document and clause.
	Minor   bool   // The finding is a note, and not a warning.
}

// Trouble reports a warning about the part, such as `error -113, Undefined header, caused by "ID?"`. Repeats of one
// trouble are counted. If the part then keeps another waiting, the explanation of that wait names the trouble.
func (e *Env) Trouble(t Trouble) {
	f := engine.Finding{Severity: engine.Warning, Rule: cmp.Or(t.Rule, DeviceError), Text: t.Text, Advice: t.Advice, Source: t.Source}
	if t.Minor {
		f.Severity = engine.Note
	}
	if t.Code != 0 {
		f.Text = fmt.Sprintf("error %d, %s", t.Code, t.Text)
	}
	if t.Command != "" {
		f.Text += ", caused by " + quoteCommand(t.Command)
		f.Advice = cmp.Or(t.Advice, "Correct that command, or see whether the bus has changed its bytes.")
		e.Ledger.Trouble = Refusal{e.Now(), f.Text, f.Advice}
	}
	if e.troubles == nil {
		e.troubles = map[string]bool{}
	}
	if e.troubles[f.Text] || len(e.troubles) < maxTroubles {
		e.troubles[f.Text], f.Topic = true, f.Text
	} else {
		f.Text = "more trouble than is listed, beginning with: " + f.Text
	}
	e.Report(f)
}

// IgnoreWrite reports a write to an offset that has only a read-only register, or if that is nil none at all.
func (e *Env) IgnoreWrite(offset uint16, readOnly *Register, source string) {
	text := fmt.Sprintf("offset 0x%02X has no register, so what is written there is lost", offset)
	if readOnly != nil {
		text = readOnly.Name + " is read-only, so what is written to it is lost"
	}
	e.Trouble(Trouble{Rule: NoRegister, Text: text, Source: source, Advice: "Check the offset against the chip's table of registers."})
}

func quoteCommand(command string) string {
	if len(command) > maxQuoted {
		return strconv.QuoteToASCII(command[:maxQuoted]) + "…"
	}
	return strconv.QuoteToASCII(command)
}
