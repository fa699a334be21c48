// Command testreport runs `go test` with its own arguments, and ends with a list of the tests that skipped and why.
// If the variable CI is set, a skipped test fails the run.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
)

func main() {
	inCI := !slices.Contains([]string{"", "0", "false"}, os.Getenv("CI"))
	if err := runTests(os.Args[1:], inCI); err != nil {
		fmt.Fprintln(os.Stderr, "testreport:", err)
		os.Exit(1)
	}
}

func runTests(args []string, failOnSkip bool) error {
	goTest := exec.Command("go", append([]string{"test", "-json"}, args...)...)
	goTest.Stderr = os.Stderr
	events, err := goTest.StdoutPipe()
	if err != nil {
		return err
	}
	if err := goTest.Start(); err != nil {
		return err
	}
	reportErr := writeReport(os.Stdout, events, failOnSkip)
	if err := goTest.Wait(); err != nil {
		return errors.Join(fmt.Errorf("go test failed: %w", err), reportErr)
	}
	return reportErr
}
