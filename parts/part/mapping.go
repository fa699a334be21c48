package part

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// Entries is what a setting of the kind [Mapping] can hold.
type Entries struct {
	Keys    []string `json:"keys"`
	Values  []string `json:"values"`
	Presets []Preset `json:"presets"`
	// Read, if it is set, turns other spellings of a value into one of Values.
	Read func(typed string) string `json:"-"`
}

// Preset is a mapping that a bench can give by its name.
type Preset struct {
	Name    string `json:"name"`
	Doc     string `json:"doc"`
	Mapping string `json:"mapping"` // As in a bench, such as "{DAV: D11, DIO1: A0}".
}

// parse reads a preset's name, or a mapping in one line. The value's Words are its keys and values by turns.
func (t *Entries) parse(text string) (Value, error) {
	text = strings.TrimSpace(text)
	if text != "" && !strings.ContainsAny(text, "{:") {
		i, err := spell.Find("preset", text, spell.Names(t.Presets, func(p Preset) string { return p.Name }))
		if err != nil {
			return Value{}, err
		}
		v, err := t.parse(t.Presets[i].Mapping)
		v.Text = t.Presets[i].Name
		return v, err
	}
	var v Value
	var entries []string
	given := map[string]string{}
	for entry := range strings.SplitSeq(strings.Trim(text, "{}"), ",") {
		if strings.TrimSpace(entry) == "" {
			continue
		}
		key, value, err := t.parseEntry(entry)
		if err != nil {
			return Value{}, err
		}
		if earlier, twice := given[key]; twice {
			return Value{}, fmt.Errorf("%s is given twice, as %s and as %s", key, earlier, value)
		}
		given[key] = value
		v.Words = append(v.Words, key, value)
		entries = append(entries, key+": "+value)
	}
	v.Text = "{" + strings.Join(entries, ", ") + "}"
	return v, nil
}

func (t *Entries) parseEntry(entry string) (key, value string, err error) {
	key, value, _ = strings.Cut(entry, ":")
	k, err := spell.Find("name", strings.TrimSpace(key), t.Keys)
	if err != nil {
		return "", "", err
	}
	value = strings.TrimSpace(value)
	if t.Read != nil {
		value = t.Read(value)
	}
	v, err := spell.Find("value", value, t.Values)
	if err != nil {
		return "", "", fmt.Errorf("%s: %w", t.Keys[k], err)
	}
	return t.Keys[k], t.Values[v], nil
}
