package part

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// Kind is the kind of a parameter's value.
type Kind string

// Kinds of parameter.
const (
	Number    Kind = "number"
	Address   Kind = "address"
	Frequency Kind = "frequency"
	Bool      Kind = "bool"
	Script    Kind = "script"
	Set       Kind = "set"      // Any of Choices.
	Choice    Kind = "choice"   // One of Choices.
	Text      Kind = "text"     // Of at most Max bytes.
	Duration  Kind = "duration" // From Min to Max picoseconds.
	Voltage   Kind = "voltage"  // From Min to Max picovolts.
	// File names one of the bench's files, or none if it is empty. [Settings.File] has the content, which [Type.Check]
	// can refuse.
	File Kind = "file"
	// Mapping gives some of the Table's keys one of its values each, or names a preset that does.
	Mapping Kind = "mapping"
)

// Parameters that mean the same on every part that has them.
const (
	ParamBase       = "base"
	ParamIRQ        = "irq"
	ParamDMA        = "dma"
	ParamAddress    = "address" // On a GPIB.
	ParamFirmware   = "firmware"
	ParamWiring     = "wiring"
	ParamSecondary  = "secondary"
	ParamScript     = "script"
	ParamBackground = "background"
	ParamFile       = "file" // The file that the part sends. A file that is dropped on the part goes here.
	// ParamByteSwap has a chip take the high byte of a word first. Following a byte heeds it.
	ParamByteSwap = "byteswap"
	// ParamScreenWidth and ParamScreenHeight are the size at which a part shows what it receives as a picture.
	ParamScreenWidth  = "screen_width"
	ParamScreenHeight = "screen_height"
)

// Param declares one setting. Defaults are written as in a bench file.
type Param struct {
	Name     string
	Kind     Kind
	Doc      string
	Default  string
	OnPC     string // The default on a pc's bus, if it differs.
	Min, Max int64
	Choices  []string
	Table    *Entries
	Optional bool // A number that may be "none", which is -1.
	Fault    bool // The setting injects a fault.
	// Spare is values to try, in order, when the part is dropped on a bus where its default is taken.
	Spare []string
}

// ScriptParams is the parameters of every part that runs a script.
var ScriptParams = []Param{
	{Name: ParamScript, Kind: Script, Doc: "The Starlark program that it runs from power-on."},
	{Name: ParamBackground, Kind: Bool, Default: "false", Doc: "The run may end while this script is still going."},
}

// FileParam is the setting of a scripted part that can send a file.
var FileParam = Param{Name: ParamFile, Kind: File, Doc: "The file that its script gets from `payload()`. A file dropped on the part goes here."}

// Value is a parameter's value: Int for numbers, times and truth, Text for text and a choice, Words for a set.
// A file has its name in Text, and its content in Data.
type Value struct {
	Int   int64
	Text  string
	Words []string
	Data  []byte
}

// Settings is a part's parameters, defaults included.
type Settings map[string]Value

// Int returns a numeric setting.
func (s Settings) Int(name string) int { return int(s[name].Int) }

// Text returns a text setting, or a choice in its declared spelling.
func (s Settings) Text(name string) string { return s[name].Text }

// File returns the content of the file that a setting names, or nil if it names none. It must not be changed.
func (s Settings) File(name string) []byte { return s[name].Data }

// Time returns a duration setting.
func (s Settings) Time(name string) engine.Time { return engine.Time(s[name].Int) }

// Bool returns a true-or-false setting.
func (s Settings) Bool(name string) bool { return s[name].Int != 0 }

// Has reports whether a set holds word.
func (s Settings) Has(name, word string) bool { return slices.Contains(s[name].Words, word) }

var hertz = map[string]int64{"": 1, "hz": 1, "khz": 1e3, "mhz": 1e6}

// Volt is one volt in the units of a [Voltage], which are picovolts.
const Volt = 1e12

var picovolts = map[string]int64{"": Volt, "v": Volt, "mv": 1e9, "uv": 1e6, "µv": 1e6}

// Parse reads a value as people write it. A set is its words, with commas between.
func (p Param) Parse(text string) (Value, error) {
	switch p.Kind {
	case Script, File:
		return Value{Text: text}, nil
	case Mapping:
		return p.Table.parse(text)
	case Text:
		if int64(len(text)) > p.Max {
			return Value{}, fmt.Errorf("it is over the limit of %s", spell.Plural(p.Max, "byte"))
		}
		return Value{Text: text}, nil
	case Choice:
		i, err := spell.Find("value", strings.TrimSpace(text), p.Choices)
		if err != nil {
			return Value{}, err
		}
		return Value{Int: int64(i), Text: p.Choices[i]}, nil
	case Duration:
		t, err := engine.ParseTime(text)
		if err != nil {
			return Value{}, err
		}
		return p.within(int64(t))
	case Voltage:
		return p.parseVoltage(text)
	case Bool:
		return parseBool(text)
	case Set:
		return p.parseSet(text)
	}
	return p.parseNumber(text)
}

func (p Param) parseVoltage(text string) (Value, error) {
	size, negative := strings.CutPrefix(strings.TrimSpace(text), "-")
	n, ok := spell.Quantity(size, picovolts)
	if !ok {
		return Value{}, fmt.Errorf("%s is not a voltage such as 1.5 or -20mV", spell.Quote(text))
	}
	if negative {
		n = -n
	}
	return p.within(n)
}

func parseBool(text string) (Value, error) {
	falseThenTrue := []string{"false", "true", "no", "yes", "off", "on", "0", "1"}
	i, ok := spell.Match(strings.TrimSpace(text), falseThenTrue)
	if !ok {
		return Value{}, spell.Unknown("value", text, falseThenTrue[:2])
	}
	return Value{Int: int64(i % 2)}, nil
}

func (p Param) parseSet(text string) (Value, error) {
	var v Value
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(", []", r) }) {
		i, err := spell.Find("value", word, p.Choices)
		if err != nil {
			return Value{}, err
		}
		v.Words = append(v.Words, p.Choices[i])
	}
	return v, nil
}

func (p Param) parseNumber(text string) (Value, error) {
	if p.Optional && strings.EqualFold(strings.TrimSpace(text), "none") {
		return Value{Int: -1}, nil
	}
	n, ok := spell.Integer(text)
	if p.Kind == Frequency {
		n, ok = spell.Quantity(text, hertz)
	}
	if !ok {
		return Value{}, fmt.Errorf("%s is not a number such as %s", spell.Quote(text), p.Default)
	}
	return p.within(n)
}

func (p Param) within(n int64) (Value, error) {
	if n < p.Min || n > p.Max {
		return Value{}, fmt.Errorf("%s is outside %s", p.Format(Value{Int: n}), p.Range())
	}
	return Value{Int: n}, nil
}

// Format writes a value so that Parse reads it back.
func (p Param) Format(v Value) string {
	switch p.Kind {
	case Script, Text, Choice, File, Mapping:
		return v.Text
	case Duration:
		return engine.Time(v.Int).String()
	case Bool:
		return strconv.FormatBool(v.Int != 0)
	case Set:
		return "[" + strings.Join(v.Words, ", ") + "]"
	case Address:
		return fmt.Sprintf("0x%X", v.Int)
	case Frequency:
		return strconv.FormatFloat(float64(v.Int)/1e6, 'f', -1, 64) + " MHz"
	case Voltage:
		return strconv.FormatFloat(float64(v.Int)/Volt, 'f', -1, 64) + " V"
	}
	if p.Optional && v.Int < 0 {
		return "none"
	}
	return strconv.FormatInt(v.Int, 10)
}

// Range describes the values that the parameter takes.
func (p Param) Range() string {
	switch p.Kind {
	case Script, Text:
		return "text"
	case Mapping:
		return "a mapping, or a preset's name"
	case File:
		return "a name in `files`"
	case Choice:
		return "one of " + strings.Join(p.Choices, ", ")
	case Bool:
		return "true or false"
	case Set:
		return "any of " + strings.Join(p.Choices, ", ")
	}
	if p.Optional {
		return fmt.Sprintf("%d to %d, or none", p.Min, p.Max)
	}
	if p.Min == p.Max {
		return p.Format(Value{Int: p.Min})
	}
	return p.Format(Value{Int: p.Min}) + " to " + p.Format(Value{Int: p.Max})
}

// Param finds a parameter by its exact name.
func (t *Type) Param(name string) (Param, bool) {
	i := slices.IndexFunc(t.Params, func(p Param) bool { return p.Name == name })
	if i < 0 {
		return Param{}, false
	}
	return t.Params[i], true
}
