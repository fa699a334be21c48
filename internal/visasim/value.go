package visasim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
)

// A value is one of Python's: a string, a *big.Int, a float64, a list or a dict.
type (
	list     []any
	dict     []dictItem
	dictItem struct {
		key   string
		value any
	}
)

// maxDigits is the longest whole number that Python reads.
const maxDigits = 4300

// get returns nil for a key that is absent.
func (d dict) get(key string) any {
	for _, item := range d {
		if item.key == key {
			return item.value
		}
	}
	return nil
}

// str is Python's function of that name.
func str(v any) string {
	switch v := v.(type) {
	case list:
		return "[" + strings.Join(spell.Names(v, repr), ", ") + "]"
	case dict:
		return "{" + strings.Join(spell.Names(v, func(item dictItem) string { return repr(item.key) + ": " + repr(item.value) }), ", ") + "}"
	}
	text, _ := firmware.Format(v, "") // The empty specification suits every value.
	return text
}

var reprEscapes = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

// repr is Python's function of that name.
func repr(v any) string {
	text, isText := v.(string)
	if !isText {
		return str(v)
	}
	text = reprEscapes.Replace(text)
	if strings.Contains(text, "'") && !strings.Contains(text, `"`) {
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", `\'`) + "'"
}

const digitRun = `\d+(_\d+)*`

var (
	intSyntax   = regexp.MustCompile(`^[-+]?` + digitRun + `$`)
	floatSyntax = regexp.MustCompile(`(?i)^[-+]?((` + digitRun + `(\.(` + digitRun + `)?)?|\.` + digitRun + `)(e[-+]?` + digitRun + `)?|inf|infinity|nan)$`)
)

// convert is Python's int, float or str.
func convert(v any, kind string) (any, error) {
	if kind == "str" {
		return str(v), nil
	}
	x, isFloat := v.(float64)
	isFinite := isFloat && !math.IsInf(x, 0) && !math.IsNaN(x)
	if isFinite && kind == "int" {
		whole, _ := big.NewFloat(x).Int(nil)
		return whole, nil
	}
	text := strings.TrimSpace(str(v))
	digits := strings.ReplaceAll(text, "_", "")
	switch {
	case kind == "int" && len(digits) <= maxDigits && intSyntax.MatchString(text):
		whole, _ := new(big.Int).SetString(digits, 10)
		return whole, nil
	case kind == "int":
		return nil, fmt.Errorf("%s is not a whole number", spell.Quote(text))
	case !floatSyntax.MatchString(text):
		return nil, fmt.Errorf("%s is not a number", spell.Quote(text))
	}
	x, err := strconv.ParseFloat(digits, 64)
	if errors.Is(err, strconv.ErrSyntax) { // Go takes no sign before nan.
		return math.NaN(), nil
	}
	return x, nil // Like Python, ParseFloat gives infinity for a number that is too large.
}

// limits is a property's specs. With no kind, any value is taken as it is.
type limits struct {
	kind        string
	least, most any
	valid       []any
}

// compare orders two values of one kind. It is false if either is absent or NaN, which have no order.
func compare(a, b any) (order int, ordered bool) {
	switch b := b.(type) {
	case *big.Int:
		return a.(*big.Int).Cmp(b), true
	case float64:
		return cmp.Compare(a.(float64), b), !math.IsNaN(a.(float64)) && !math.IsNaN(b)
	case string:
		return cmp.Compare(a.(string), b), true
	}
	return 0, false
}

// admit converts a value to the property's kind, or says why it is refused.
func (l limits) admit(v any) (any, error) {
	if l.kind == "" {
		return v, nil
	}
	v, err := convert(v, l.kind)
	if err != nil {
		return nil, err
	}
	if order, ordered := compare(v, l.least); ordered && order < 0 {
		return nil, fmt.Errorf("%s is below the minimum of %s", spell.Quote(str(v)), str(l.least))
	}
	if order, ordered := compare(v, l.most); ordered && order > 0 {
		return nil, fmt.Errorf("%s is above the maximum of %s", spell.Quote(str(v)), str(l.most))
	}
	isValid := slices.ContainsFunc(l.valid, func(valid any) bool {
		order, ordered := compare(v, valid)
		return ordered && order == 0
	})
	if len(l.valid) > 0 && !isValid {
		return nil, fmt.Errorf("%s is not among the valid values", spell.Quote(str(v)))
	}
	return v, nil
}
