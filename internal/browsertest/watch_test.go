//go:build !js

package browsertest

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/bridge"
	"github.com/strobe/strobe/internal/watch"
)

// askEachLine sends each line of its input to the meter as a query.
const askEachLine = `
import sys
from pymeasure.adapters import PrologixAdapter
meter = PrologixAdapter(f"TCPIP::127.0.0.1::{sys.argv[1]}::SOCKET", 22, visa_library="@py", read_termination="\n", write_termination="\n", timeout=30000)
for query in sys.stdin:
    meter.write(query.strip())
    print(meter.read(), flush=True)
`

func TestAPyMeasureProgramIsWatchedLiveAndRewound(t *testing.T) {
	python := cmp.Or(os.Getenv("STROBE_PYTHON"), "/usr/bin/python3")
	if exec.Command(python, "-c", "from importlib.util import find_spec as f; assert f('pymeasure') and f('pyvisa_py')").Run() != nil {
		t.Skipf("%s lacks PyMeasure or pyvisa-py", python)
	}
	b := launch(t)
	b.must(buildPage())
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	b.must(err)
	var session *watch.Session
	br, err := bridge.New(benchtest.Parse(t, `version: 1
parts:
  ctl: {type: gpib-controller}
  dmm: {type: multimeter, id: "Acme,Meter", volts: -0.125}
links: {gpib: {ends: [ctl.port, dmm.port]}}
`), bridge.Options{Prologix: listener, Once: true, Record: true, OnProgress: func(source string) { session.Show(source) }})
	b.must(err)
	source, _, err := br.Recording()
	b.must(err)
	session, err = watch.Start(t.Context(), os.DirFS(pageDir), source)
	b.must(err)
	served := make(chan struct{})
	go func() {
		defer close(served)
		br.Serve(t.Context())
	}()
	t.Cleanup(func() {
		<-served
		br.Run.Close()
		if err := session.Close(); err != nil {
			t.Error(err)
		}
	})
	b.visit(session.URL)

	program := exec.CommandContext(t.Context(), python, "-B", "-c", askEachLine, fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))
	program.Stderr = os.Stderr
	queries, err := program.StdinPipe()
	b.must(err)
	out, err := program.StdoutPipe()
	b.must(err)
	b.must(program.Start())
	answers := bufio.NewReader(out)
	ask := func(query string) {
		_, err := io.WriteString(queries, query+"\n")
		b.must(err)
		_, err = answers.ReadString('\n')
		b.must(err)
	}
	// Without WebGL the picture is SVG, in which the parts' faces are text.
	shows := func(text string) bool {
		return strings.Contains(b.value(`document.querySelector("iframe").contentDocument.body.textContent`), text)
	}

	ask("*IDN?")
	b.await("the first answer on the bench", func() bool { return shows("Acme,Meter") })
	ask("MEAS:VOLT:DC?")
	b.await("the second answer on the bench", func() bool { return shows("-1.25000000E-01") })
	b.shot("watch-live")

	b.keys(kb.Home)
	b.await("the start", func() bool { return !shows("Acme,Meter") })
	ask("*OPC?")
	b.await("the third query in the bench", func() bool { return strings.Contains(b.source(), "*OPC?") })
	if shows("Acme,Meter") {
		t.Error("the program has moved a playhead that was rewound")
	}
	b.keys(kb.End)
	b.await("the end", func() bool { return shows("*OPC?") })
	ask("*ESR?")
	b.await("the fourth query on the bench", func() bool { return shows("*ESR?") })
	b.must(queries.Close())
	b.must(program.Wait())
}
