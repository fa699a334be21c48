package firmware

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/strobe/strobe/internal/firmware/sandbox"
)

// pythonFunctions is the functions that Python has, and Starlark lacks.
var pythonFunctions = []Function{
	{
		Name: "format", Args: []Arg{anything("value", false), anything("spec", true)},
		Doc: "A value as text, by one of Python's specifications, such as `\"02X\"`, `\".2f\"` or `\">8,\"`.",
		Run: func(s *Script, a Args) (any, error) {
			spec, isText := starlark.AsString(a[1].raw)
			if !isText && a[1].raw != starlark.None {
				return nil, fmt.Errorf("spec: got %s, want string", a[1].raw.Type())
			}
			if sandbox.TooLongToPrint(a[0].raw) {
				return nil, errors.New("the value is too long to write")
			}
			text, err := format(a[0].raw, spec)
			s.thread.Steps += uint64(len(text))
			return starlark.String(text), err
		},
	},
	{
		Name: "hex", Args: []Arg{anything("n", false)}, Doc: "An integer as text such as `\"0x1f\"`.",
		Run: func(_ *Script, a Args) (any, error) {
			text, err := format(a[0].raw, "#x")
			return starlark.String(text), err
		},
	},
	{Name: "sum", Args: []Arg{anything("numbers", false), anything("start", true)}, Doc: "Adds up numbers, or the bytes of data.", Run: sum},
	{
		Name: "round", Args: []Arg{anything("number", false), anything("ndigits", true)}, Run: round,
		Doc: "The nearest integer, or the nearest number with that many decimals. A tie goes to the even one.",
	},
}

// asNumber counts True and False as 1 and 0, as Python does.
func asNumber(v starlark.Value) (number starlark.Value, ok bool) {
	switch v := v.(type) {
	case starlark.Int, starlark.Float:
		return v, true
	case starlark.Bool:
		if v {
			return starlark.MakeInt(1), true
		}
		return starlark.MakeInt(0), true
	}
	return v, false
}

// summedBytesPerStep is how many bytes sum() adds up for each step that it counts.
const summedBytesPerStep = 16

func sum(s *Script, a Args) (any, error) {
	total, ok := asNumber(a[1].raw)
	if total == starlark.None {
		total = starlark.MakeInt(0)
	} else if !ok {
		return nil, fmt.Errorf("start: got %s, want a number", total.Type())
	}
	if data, isBytes := a[0].raw.(starlark.Bytes); isBytes {
		var n int64
		for i := range len(data) {
			n += int64(data[i])
		}
		s.thread.Steps += uint64(len(data) / summedBytesPerStep)
		return starlark.Binary(syntax.PLUS, total, starlark.MakeInt64(n))
	}
	numbers, ok := a[0].raw.(starlark.Iterable)
	if !ok {
		return nil, fmt.Errorf("got %s, want a list of numbers or bytes", a[0].raw.Type())
	}
	if starlark.Len(numbers) > sandbox.MaxData {
		return nil, errors.New("there are more than 16 Mi numbers")
	}
	for element := range starlark.Elements(numbers) {
		number, ok := asNumber(element)
		if !ok {
			return nil, fmt.Errorf("got an element of type %s, want a number", element.Type())
		}
		var err error
		total, err = starlark.Binary(syntax.PLUS, total, number)
		if err != nil {
			return nil, err
		}
		s.thread.Steps++
	}
	return total, nil
}

func round(_ *Script, a Args) (any, error) {
	const mostDigits = 1300 // More than any float or permitted integer has.
	number, ok := asNumber(a[0].raw)
	if !ok {
		return nil, fmt.Errorf("got %s, want a number", number.Type())
	}
	x, isFloat := number.(starlark.Float)
	if a[1].raw == starlark.None {
		if isFloat {
			return starlark.NumberToInt(starlark.Float(math.RoundToEven(float64(x))))
		}
		return number, nil
	}
	digits, err := starlark.AsInt32(a[1].raw)
	if err != nil {
		return nil, fmt.Errorf("ndigits: %w", err)
	}
	digits = min(max(digits, -mostDigits), mostDigits)
	switch {
	case !isFloat && digits >= 0, math.IsInf(float64(x), 0), math.IsNaN(float64(x)):
		return number, nil
	case !isFloat:
		return starlark.MakeBigInt(roundToPowerOfTen(new(big.Rat).SetInt(number.(starlark.Int).BigInt()), -digits)), nil
	case digits < 0:
		rounded, _ := new(big.Float).SetInt(roundToPowerOfTen(new(big.Rat).SetFloat64(float64(x)), -digits)).Float64()
		return starlark.Float(rounded), nil
	}
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'f', digits, 64), 64)
	return starlark.Float(rounded), err
}

func roundToPowerOfTen(x *big.Rat, power int) *big.Int {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil)
	divisor := new(big.Int).Mul(unit, x.Denom())
	units, rest := new(big.Int).DivMod(x.Num(), divisor, new(big.Int))
	comparedToHalf := rest.Lsh(rest, 1).Cmp(divisor)
	isOdd := units.Bit(0) == 1
	if comparedToHalf > 0 || comparedToHalf == 0 && isOdd {
		units.Add(units, big.NewInt(1))
	}
	return units.Mul(units, unit)
}
