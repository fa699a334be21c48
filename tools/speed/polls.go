package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/chromedp"
)

// pollingBench has a PC wait for a printer that is out of paper. WAIT stands for the wait.
const pollingBench = `version: 1
parts:
  pc:
    type: pc
    script: |
      delay(20 * US)
      WAIT
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
actions: [{at: 10us, part: printer, do: paper-out}]
`

var waits = []struct{ name, script string }{
	{"wait_for", "wait_for(0x379, 0x80, 0x80)"},
	{"own loop", "while not inb(0x379) & 0x80:\n          pass"},
}

// untilExplained opens a bench, and gives the milliseconds until the page offers to say why it hangs.
const untilExplained = `async text => {
	const why = document.getElementById("why"), start = performance.now();
	const offered = new Promise(resolve => {
		new MutationObserver(() => why.hidden || resolve(performance.now() - start)).observe(why, {attributeFilter: ["hidden"]});
	});
	await strobe.load(text);
	return offered;
}`

// comparePolls times two ways of polling for ever, on the command line and in the page.
func comparePolls(scratch string) error {
	printHeading("Milliseconds for a PC that polls a printer with no paper")
	for _, wait := range waits {
		if err := timePolling(wait.name, strings.Replace(pollingBench, "WAIT", wait.script, 1), scratch); err != nil {
			return err
		}
	}
	pages, err := openPages(scratch, reducedMotion)
	if pages == nil {
		return err
	}
	defer pages.stop()
	for _, wait := range waits {
		figures, err := pages.inTurn(func(b *browser, _ int) ([]float64, error) {
			if err := b.visit("?new"); err != nil {
				return nil, err
			}
			milliseconds, err := eval[float64](b, untilExplained, strings.Replace(pollingBench, "WAIT", wait.script, 1))
			if err != nil {
				return nil, err
			}
			return []float64{milliseconds}, chromedp.Do(b.ctx, chromedp.Navigate("about:blank"))
		})
		if err != nil {
			return err
		}
		printRow(wait.name+": the page, to its explanation", figures[0]...)
	}
	return nil
}

// timePolling times the whole `strobe run` of a bench. Every binary must explain it, and end with the same hash.
func timePolling(name, source, scratch string) error {
	file := filepath.Join(scratch, "polls.yaml")
	if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
		return err
	}
	wall, processor := make([]series, len(binaries())), make([]series, len(binaries()))
	var firstHash []byte
	for range rounds {
		for i, binary := range binaries() {
			cmd, start := exec.Command(binary, "run", file), time.Now()
			out, err := cmd.Output() // A stall fails the run, so the output is what counts.
			_, hash, ended := bytes.Cut(out, []byte("; hash "))
			if !ended || !bytes.Contains(out, []byte("printer is out of paper")) {
				return fmt.Errorf("%s run does not explain the stall (%v): %s", binary, err, out) //nolint:errorlint // It may be nil.
			}
			if firstHash == nil {
				firstHash = hash
			}
			if !bytes.Equal(hash, firstHash) {
				return fmt.Errorf("%s run ends with the hash %s, and not %s", binary, bytes.TrimSpace(hash), firstHash)
			}
			wall[i] = append(wall[i], 1000*time.Since(start).Seconds())
			processor[i] = append(processor[i], 1000*(cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()).Seconds())
		}
	}
	printRow(name+": strobe run, to its end", wall...)
	printRow("  processor time", processor...)
	return nil
}
