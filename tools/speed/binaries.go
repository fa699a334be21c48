package main

import (
	"bufio"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"strings"
)

var (
	ourBinary   = flag.String("strobe", "bin/strobe", "the `binary` to measure")
	otherBinary = flag.String("beside", "", "another strobe `binary` to measure in the same rounds, such as the last release's")
)

// binaries lists our binary, and then that of -beside if it is given.
func binaries() []string {
	if *otherBinary == "" {
		return []string{*ourBinary}
	}
	return []string{*ourBinary, *otherBinary}
}

// serve starts a binary's server on a free port of the loopback.
func serve(binary, scratch string) (address *url.URL, stop func(), err error) {
	data, err := os.MkdirTemp(scratch, "data")
	if err != nil {
		return nil, nil, err
	}
	server := exec.Command(binary, "serve", "--addr", "127.0.0.1:0", "--data", data)
	out, err := server.StdoutPipe()
	if err != nil {
		return nil, nil, err
	}
	if err := server.Start(); err != nil {
		return nil, nil, err
	}
	stop = func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	}
	line, err := bufio.NewReader(out).ReadString('\n')
	if err == nil {
		address, err = url.Parse(strings.TrimSpace(line))
	}
	if err != nil {
		stop()
		return nil, nil, fmt.Errorf("%s serve printed no URL: %w", binary, err)
	}
	return address, stop, nil
}
