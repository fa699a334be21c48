package bridge

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

var errUnknownCommand = errors.New("Unknown command") //nolint:staticcheck // QEMU's words.

// command is one kind of request to a device. Its run function returns the text that follows OK in the reply.
type command[D device] struct {
	usage string // The names of the arguments. The last may be optional, in brackets.
	run   func(D, *arguments) string
}

// runCommand serves a request that is a name and its arguments, between spaces.
func runCommand[D device](commands map[string]command[D], d D, line string) (string, error) {
	const maxWords = 6 // One more than any request has.
	words := make([]string, 0, maxWords)
	for word := range strings.FieldsSeq(line) {
		words = append(words, word)
		if len(words) == maxWords {
			break
		}
	}
	if len(words) == 0 {
		words = []string{""}
	}
	c, ok := commands[words[0]]
	if !ok {
		return "", fmt.Errorf("%w '%s'", errUnknownCommand, strings.ReplaceAll(spell.Quote(words[0]), `"`, ""))
	}
	a := arguments{words: words[1:], names: strings.Fields(c.usage)}
	required := len(a.names) - strings.Count(c.usage, "[")
	if len(a.words) < required || len(a.words) > len(a.names) {
		return "", fmt.Errorf("the form is: %s", strings.TrimSpace(words[0]+" "+c.usage))
	}
	result := c.run(d, &a)
	return result, a.err
}

// arguments holds the words of a request, and the first reason to refuse it.
type arguments struct {
	words, names []string
	err          error
}

func (a *arguments) fail(format string, args ...any) {
	if a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

// number reads word i as a C literal, in decimal, octal or hex. A word that is refused gives 0.
func (a *arguments) number(i int, most uint64) uint64 {
	digits, base := strings.TrimPrefix(a.words[i], "+"), 10
	if len(digits) > 1 && digits[0] == '0' {
		digits, base = digits[1:], 8
		if digits[0] == 'x' || digits[0] == 'X' {
			digits, base = digits[1:], 16
		}
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if err != nil || n > most {
		a.fail("%s: %s is not a number from 0 to %#x", strings.Trim(a.names[i], "[]"), spell.Quote(a.words[i]), most)
		return 0
	}
	return n
}

// duration reads word i as nanoseconds from now.
func (a *arguments) duration(i int, now engine.Time) engine.Time {
	return engine.Time(a.number(i, uint64(max(LastTime-now, 0).Nanoseconds()))) * engine.Nanosecond
}
