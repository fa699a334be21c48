//go:build !js

package cli

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/parts"
)

// clients holds programs that use real drivers.
const clients = "testdata/clients/"

// bridged runs `strobe bridge --once` until client returns. The client is given the port.
func bridged(t *testing.T, source string, client func(port string), args ...string) outcome {
	t.Helper()
	var stdout, rest bytes.Buffer
	stderr, pipe := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- Execute(t.Context(), parts.Builtin, append([]string{"bridge", "-", "--once", "--json"}, args...), strings.NewReader(source), &stdout, pipe)
		_ = pipe.Close()
	}()
	lines := bufio.NewReader(stderr)
	first, _ := lines.ReadString('\n')
	port, ok := strings.CutPrefix(strings.TrimSpace(first), "listening on 127.0.0.1:")
	if !ok {
		t.Fatalf("the bridge said %q", first)
	}
	drained := make(chan struct{})
	go func() { // A hang is printed while the client runs.
		defer close(drained)
		_, _ = rest.ReadFrom(lines)
	}()
	client(port)
	<-drained
	return outcome{<-status, stdout.String(), rest.String()}
}

// recorded calls bridged, and checks that the recording gives the same records and the same VCD. It returns the folder.
func recorded(t *testing.T, source, flag string, client func(port string)) (o outcome, dir string) {
	t.Helper()
	dir = t.TempDir()
	live, again := filepath.Join(dir, "live.vcd"), filepath.Join(dir, "again.vcd")
	o = bridged(t, source, client, flag, "0", "--out", dir, "--vcd", live)
	saidOnlyItsChoice := strings.HasPrefix(o.stderr, "strobe: the client stands in for") && strings.Count(o.stderr, "\n") == 1
	if o.status != 0 || o.stderr != "" && !saidOnlyItsChoice {
		t.Fatalf("the bridge ended %+v", o)
	}
	if replay := strobe(t, "", "run", filepath.Join(dir, "bench.yaml"), "--json", "--vcd", again); replay.stdout != o.stdout {
		t.Errorf("the bridge printed\n%s\nand its replay\n%s%s", o.stdout, replay.stdout, replay.stderr)
	}
	if contentOf(t, live) != contentOf(t, again) {
		t.Error("the replay has other wires")
	}
	return o, dir
}

const portBench = `version: 1
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
  LOCAL
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port}
`

var (
	plainPrinter = strings.Replace(portBench, "LOCAL", "", 1) + `  printer: {type: printer, id: "MFG:A;CMD:T;MDL:One;"}`
	chipPrinter  = strings.Replace(portBench, "LOCAL", "local: {ends: [mcu.bus, printer.bus]}", 1) + `  printer: {type: CHIP}
  mcu:
    type: mcu
    script: |
      load("CHIP.star", "open_chip", "receive")
      chip = open_chip(id = "MFG:A;CMD:T;MDL:One;")
      n = 0
      while n < 256:
          n += receive(chip, n, 256 - n)
      expect(mem_read(0, n), list(range(256)))
      print("got every byte")
`
)

func TestLibieee1284DrivesThePrinterAndBothChips(t *testing.T) {
	tools := t.TempDir()
	shim, client, page := filepath.Join(tools, "shim.so"), filepath.Join(tools, "client"), filepath.Join(tools, "page")
	if _, err := os.Stat("/usr/include/ieee1284.h"); err != nil {
		t.Skip("libieee1284-3-dev is not installed")
	}
	needTool(t, "cc")
	// As run.sh does, but once for all nine sessions.
	outputOf(t, exec.Command("cc", "-shared", "-fPIC", "-o", shim, clients+"libieee1284/shim.c", "-ldl"))
	outputOf(t, exec.Command("cc", "-o", client, clients+"libieee1284/client.c", "-lieee1284", "-ldl"))
	data := make([]byte, 256)
	for i := range data {
		data[i] = byte(i)
	}
	if err := os.WriteFile(page, data, 0o666); err != nil {
		t.Fatal(err)
	}

	for _, device := range []string{"printer", "cd1283", "w91284pic"} {
		source := strings.ReplaceAll(chipPrinter, "CHIP", device)
		if device == "printer" {
			source = plainPrinter
		}
		for _, args := range [][]string{{"id"}, {"print", page}, {"ecp", page}} {
			t.Run(device+"/"+args[0], func(t *testing.T) {
				var said string
				o, dir := recorded(t, source, "--qtest", func(port string) {
					said = outputOf(t, exec.Command(client, args...), "LD_PRELOAD="+shim, "QTEST_PORT="+port)
				})
				switch {
				case args[0] == "id":
					if said != "MFG:A;CMD:T;MDL:One;\n" {
						t.Errorf("the Device ID is %q", said)
					}
				case device == "printer":
					if got := contentOf(t, filepath.Join(dir, "printer.bin")); got != string(data) {
						t.Errorf("the printer took %q", got)
					}
				case !strings.Contains(o.stdout, "got every byte"):
					t.Errorf("the firmware did not get the page:\n%s", o.stdout)
				}
			})
		}
	}
}

func TestFindingsLeaveABridgesStatusAloneAndAFailedScriptDoesNot(t *testing.T) {
	client := func(port string) {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err != nil {
			t.Fatal(err)
		}
		// The data changes while nStrobe is low.
		_, _ = io.WriteString(conn, "outb 0x37a 13\noutb 0x378 1\noutb 0x37a 12\n")
		_ = conn.(*net.TCPConn).CloseWrite()
		_, _ = io.Copy(io.Discard, conn)
		_ = conn.Close()
	}
	if o, _ := recorded(t, plainPrinter, "--qtest", client); !strings.Contains(o.stdout, `"severity":"error"`) {
		t.Errorf("no error in\n%s", o.stdout)
	}
	failing := plainPrinter + "\n  mcu: {type: mcu, script: 'delay(20 * MS); fail()'}"
	if o := bridged(t, failing, client, "--qtest", ":0"); o.status != ExitFailed || !strings.Contains(o.stdout, `"status":"failed"`) {
		t.Errorf("the bridge ended %+v", o)
	}
}

func TestBadInputToABridge(t *testing.T) {
	dir := t.TempDir()
	own := filepath.Join(dir, "bench.yaml")
	if err := os.WriteFile(own, []byte(plainPrinter), 0o666); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"give --qtest, --prologix":      {"hello-printer"},
		"--qtest: write a port":         {"hello-printer", "--qtest", "localhost"},
		"--prologix: listen tcp":        {"gpib-query", "--prologix", "70000"},
		"and the bench has none":        {"hello-printer", "--prologix", "0"},
		"the recording would replace /": {own, "--qtest", "0", "--out", dir},
	} {
		if o := strobe(t, "", append([]string{"bridge"}, args...)...); o.status != ExitBadInput || !strings.Contains(o.stderr, want) || strings.Contains(o.stderr, "listening") {
			t.Errorf("%v: %+v, want %q", args, o, want)
		}
	}
}
