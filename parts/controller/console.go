package controller

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
)

// consoleTimeout is how long the console waits for each byte: less than the quiet that ends a run.
const consoleTimeout = 90 * engine.Millisecond

const consoleColumn = "console"

// defaultAddress is where a line with no address goes before any device has been spoken to: a multimeter's.
var defaultAddress = gpib.Address{Primary: 22, Secondary: gpib.NoSecondary}

var (
	addressedLine = regexp.MustCompile(`^(\d+)(?:[.,](\d+))?(?:\s+|$)`)
	// queryLine matches a message that has an answer: a query of IEEE 488.2, or HP-GL that ends in an output instruction.
	queryLine = regexp.MustCompile(`\?|(?i)(^|;)\s*O[A-Z]\s*;?$`)
)

// parseLine splits a line such as "22 *IDN?" or "9.3 READ?". One with no address goes to last.
func parseLine(line string, last gpib.Address) (to gpib.Address, message string, err error) {
	to, message = last, strings.TrimSpace(line)
	if m := addressedLine.FindStringSubmatch(message); m != nil {
		to.Primary, _ = strconv.Atoi(m[1]) // Too many digits give the largest int.
		to.Secondary = gpib.NoSecondary
		if m[2] != "" {
			to.Secondary, _ = strconv.Atoi(m[2])
		}
		message = message[len(m[0]):]
	}
	if max(to.Primary, to.Secondary) > gpib.MaxAddress || message == "" {
		err = fmt.Errorf("write an address from 0 to %d and a message, such as 22 *IDN?", gpib.MaxAddress)
	}
	return to, message, err
}

func checkLine(line string) error {
	_, _, err := parseLine(line, defaultAddress)
	return err
}

// Enter queues a line of the console.
func (c *controller) Enter(_, line string, powered bool) {
	if !powered {
		return
	}
	to, message, _ := parseLine(line, c.lastAddress) // The bench has checked it.
	c.lastAddress = to
	j := &job{steps: []step{c.toListen(to), dataStep([]byte(message+"\n"), true)}, timeout: consoleTimeout, perByte: true}
	asks := queryLine.MatchString(message)
	if asks {
		j.steps = append(j.steps, c.toTalk(to), step{kind: receiveData, eos: '\n'})
	}
	j.done = func(j *job) {
		if asks || j.timedOut {
			c.env.Log(c.showAnswer(to, j))
		}
	}
	c.env.Log(c.show(to, '<', []byte(message)))
	c.consoleJobs = append(c.consoleJobs, j)
	c.wake()
}

// show puts a message to or from a device on the screen, and returns the line.
func (c *controller) show(a gpib.Address, arrow rune, message []byte) string {
	line := fmt.Sprintf("%v %c %s", a, arrow, strings.TrimRight(string(message), "\r\n"))
	c.screen.Show(line)
	return line
}

func (c *controller) showAnswer(from gpib.Address, j *job) string {
	if j.timedOut && (!j.perByte || len(j.received) == 0) {
		return c.show(from, '>', []byte("(timed out)"))
	}
	return c.show(from, '>', j.received)
}
