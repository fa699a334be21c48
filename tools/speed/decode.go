package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/internal/spell"
)

// queries is a bench with much GPIB traffic.
const queries = `version: 1
until: 1h
parts:
  ctl:
    type: gpib-controller
    script: |
      for _ in range(400):
          write(22, "*IDN?\n")
          read(22)
  dmm: {type: multimeter}
links:
  gpib: {ends: [ctl.port, dmm.port]}
`

// compareDecode has both programs, each as a whole process, print the bytes of one sigrok session. sigrok-cli makes that
// from a run's VCD, as an analyser would see it at 10 MHz.
func compareDecode(scratch string) error {
	if _, err := exec.LookPath("sigrok-cli"); err != nil {
		log.Print("decoding is left out: sigrok-cli is not installed")
		return nil
	}
	in := func(name string) string { return filepath.Join(scratch, name) }
	strobe, session := *ourBinary, in("queries.sr")
	if err := os.WriteFile(in("queries.yaml"), []byte(queries), 0o600); err != nil {
		return err
	}
	for _, step := range [][]string{
		{strobe, "run", in("queries.yaml"), "--vcd", in("queries.vcd")},
		{"sigrok-cli", "-I", "vcd:downsample=100", "-i", in("queries.vcd"), "-o", session},
	} {
		if _, _, err := timed(step...); err != nil {
			return err
		}
	}
	decoder := "ieee488"
	for _, wire := range gpib.Wires {
		decoder += ":" + strings.ToLower(wire) + "=" + wire
	}
	var ours, theirs []float64
	var count int
	for range rounds {
		lines, seconds, err := timed(strobe, "decode", session, "--json")
		if err != nil {
			return err
		}
		notes, peerSeconds, err := timed("sigrok-cli", "-i", session, "-P", decoder, "-A", "ieee488=raw")
		if err != nil {
			return err
		}
		got, want := matchedBytes(lines, `"byte":(\d+)`, "%d"), matchedBytes(notes, `: /?([0-9a-f]{2})\n`, "%x")
		count = len(got)
		if count == 0 || !bytes.Equal(got, want) {
			return fmt.Errorf("sigrok-cli's %d bytes differ from Strobe's %d", len(want), count)
		}
		ours, theirs = append(ours, seconds), append(theirs, peerSeconds)
	}
	fmt.Printf("Seconds to decode a 10 MHz GPIB capture of %s, the median of %d runs\n", spell.Plural(count, "byte"), rounds)
	fmt.Printf("  %-28s %10.3f\n", "Strobe, decoded and checked", median(ours))
	fmt.Printf("  %-28s %10.3f   Strobe is %.1f times as fast\n", "sigrok-cli, decoded", median(theirs), median(theirs)/median(ours))
	return nil
}

// timed runs a command, and returns its output and the seconds that it took on the wall clock.
func timed(command ...string) (out []byte, seconds float64, err error) {
	cmd, start := exec.Command(command[0], command[1:]...), time.Now()
	cmd.Stderr = os.Stderr
	if out, err = cmd.Output(); err != nil {
		err = fmt.Errorf("%s: %w", strings.Join(command, " "), err)
	}
	return out, time.Since(start).Seconds(), err
}

// matchedBytes reads a byte from the first group of each match of a pattern, with a verb of fmt.
func matchedBytes(text []byte, pattern, verb string) (all []byte) {
	for _, m := range regexp.MustCompile(pattern).FindAllSubmatch(text, -1) {
		var b byte
		_, _ = fmt.Sscanf(string(m[1]), verb, &b) // The pattern allows only digits.
		all = append(all, b)
	}
	return all
}
