package firmware

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/internal/spell"
)

// formatSpec is Python's [[fill]align][sign][#][0][width][grouping][.precision][type].
type formatSpec struct {
	fill, align, sign, grouping, kind string
	alternate, zero                   bool
	width, precision                  int // The precision is -1 if none is given.
}

var specPattern = regexp.MustCompile(`^(?s:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d{1,4})?([,_])?(?:\.(\d{1,4}))?([bcdeEfFgGnosxX%])?$`)

func parseSpec(text string) (formatSpec, error) {
	m := specPattern.FindStringSubmatch(text)
	if m == nil {
		return formatSpec{}, fmt.Errorf(`%s is not a specification such as "02X", ".2f" or ">8"`, spell.Quote(text))
	}
	spec := formatSpec{fill: m[1], align: m[2], sign: m[3], alternate: m[4] != "", zero: m[5] != "", grouping: m[7], kind: m[9]}
	spec.width, _ = strconv.Atoi(m[6]) // No digits mean 0.
	spec.precision, _ = strconv.Atoi(cmp.Or(m[8], "-1"))
	if spec.fill == "" && spec.zero {
		spec.fill = "0"
	}
	return spec, nil
}

// format is Python's function of that name.
func format(v starlark.Value, text string) (string, error) {
	spec, err := parseSpec(text)
	if err != nil {
		return "", err
	}
	if text != "" {
		v, _ = asNumber(v)
	}
	switch v := v.(type) {
	case starlark.Int:
		if strings.ContainsAny(spec.kind, "eEfFgG%") {
			return spec.float(float64(v.Float())), nil
		}
		if spec.kind != "s" && spec.precision < 0 {
			return spec.integer(v.BigInt()), nil
		}
	case starlark.Float:
		if !strings.ContainsAny(spec.kind, "bcdosxX") {
			return spec.float(float64(v)), nil
		}
	case starlark.String:
		if spec.kind == "" || spec.kind == "s" {
			return spec.text(string(v)), nil
		}
	default:
		if text == "" {
			return v.String(), nil
		}
	}
	return "", fmt.Errorf("%s does not suit a value of type %s", spell.Quote(text), v.Type())
}

func (spec formatSpec) text(s string) string {
	if spec.precision >= 0 && utf8.RuneCountInString(s) > spec.precision {
		s = string([]rune(s)[:spec.precision])
	}
	return spec.pad("", s, cmp.Or(spec.align, "<"))
}

var integerBases = map[string]int{"b": 2, "o": 8, "x": 16, "X": 16}

func (spec formatSpec) integer(n *big.Int) string {
	if spec.kind == "c" {
		return spec.pad("", string(rune(n.Int64())), cmp.Or(spec.align, ">"))
	}
	base, prefix, groupSize := 10, "", 3
	if other, ok := integerBases[spec.kind]; ok {
		base, groupSize = other, 4
		if spec.alternate {
			prefix = "0" + spec.kind
		}
	}
	digits := new(big.Int).Abs(n).Text(base)
	if spec.kind == "X" {
		digits = strings.ToUpper(digits)
	}
	return spec.number(n.Sign() < 0, prefix, digits, "", groupSize)
}

func (spec formatSpec) float(x float64) string {
	const usualPrecision = 6
	precision, size := spec.precision, math.Abs(x)
	if precision < 0 {
		precision = usualPrecision
	}
	var text string
	switch kind := strings.ToLower(spec.kind); {
	case math.IsNaN(x):
		text = "nan"
	case math.IsInf(x, 0):
		text = "inf"
	case kind == "%":
		text = strconv.FormatFloat(size*100, 'f', precision, 64) + "%"
	case kind == "e" || kind == "f":
		text = strconv.FormatFloat(size, kind[0], precision, 64)
	case kind == "":
		text = plainFloat(size, spec.precision)
	default:
		text = strconv.FormatFloat(size, 'g', max(precision, 1), 64)
	}
	if strings.ContainsAny(spec.kind, "EFG") {
		text = strings.ToUpper(text)
	}
	rest := strings.TrimLeft(text, "0123456789")
	return spec.number(math.Signbit(x) && !math.IsNaN(x), "", strings.TrimSuffix(text, rest), rest, 3)
}

// plainFloat writes a float when no type is given: as with "g", but a whole number keeps its ".0".
func plainFloat(size float64, precision int) string {
	const mostPlainDigits = 16
	scientific, plainDigits := strconv.FormatFloat(size, 'e', -1, 64), mostPlainDigits
	if precision >= 0 {
		plainDigits = max(precision, 1) - 1
		size, _ = strconv.ParseFloat(strconv.FormatFloat(size, 'e', plainDigits, 64), 64) // It was written just now.
		scientific = strconv.FormatFloat(size, 'e', -1, 64)
	}
	_, power, _ := strings.Cut(scientific, "e")
	if exponent, _ := strconv.Atoi(power); exponent < -4 || exponent >= plainDigits {
		return scientific
	}
	text := strconv.FormatFloat(size, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// number lays out a number from its parts. The digits are those before any point, and rest is what follows them.
func (spec formatSpec) number(negative bool, prefix, digits, rest string, groupSize int) string {
	sign := strings.TrimPrefix(spec.sign, "-")
	if negative {
		sign = "-"
	}
	align := cmp.Or(spec.align, ">")
	if spec.zero && spec.align == "" {
		align = "="
	}
	if spec.grouping != "" && digits != "" {
		room := spec.width - len(sign+prefix+rest)
		for align == "=" && spec.fill == "0" && len(digits)+(len(digits)-1)/groupSize < room { // Leading zeros are grouped too.
			digits = "0" + digits
		}
		for at := len(digits) - groupSize; at > 0; at -= groupSize {
			digits = digits[:at] + spec.grouping + digits[at:]
		}
	}
	return spec.pad(sign+prefix, digits+rest, align)
}

func (spec formatSpec) pad(head, body, align string) string {
	fill := func(n int) string { return strings.Repeat(cmp.Or(spec.fill, " "), n) }
	room := max(spec.width-utf8.RuneCountInString(head+body), 0)
	switch align {
	case "<":
		return head + body + fill(room)
	case "^":
		return fill(room/2) + head + body + fill(room-room/2)
	case "=":
		return head + fill(room) + body
	}
	return fill(room) + head + body
}

// Format is Python's format(), for a string, a float64 or a *big.Int.
func Format(value any, spec string) (string, error) {
	switch v := value.(type) {
	case float64:
		return format(starlark.Float(v), spec)
	case *big.Int:
		return format(starlark.MakeBigInt(v), spec)
	}
	return format(starlark.String(fmt.Sprint(value)), spec)
}
