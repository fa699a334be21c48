//go:build !js

package cli

import (
	"bufio"
	"io"
	"net"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
)

func TestASerialClientQueriesThroughFirmwareAndItsRecordingReplays(t *testing.T) {
	example, _ := assets.Example("uno-gpib-controller")
	source, _, _ := strings.Cut(example, "actions:")
	dir := t.TempDir()
	live := bridged(t, source, func(port string) {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = conn.Close() }()
		replies := bufio.NewReader(conn)
		for _, exchange := range [][2]string{{"*IDN?\n", "Strobe,Multimeter"}, {"DISP:TEXT '\xFF'\nMEAS:VOLT:DC?\n", "+1.23450000E+00"}} {
			_, _ = io.WriteString(conn, exchange[0])
			if got, err := replies.ReadString('\n'); !strings.HasPrefix(got, exchange[1]) {
				t.Errorf("%q got %q, %v", exchange[0], got, err)
			}
		}
	}, "--serial", "0", "--out", dir)
	replayed := strobe(t, "", "run", "--json", filepath.Join(dir, recordingFile))
	if live.status != 0 || live.stdout != replayed.stdout {
		t.Errorf("the bridge gave %+v\nand its recording %+v", live, replayed)
	}
}

func TestSerialNeedsAnUno(t *testing.T) {
	if o := strobe(t, "", "bridge", "hello-printer", "--serial", "0"); o.status != ExitBadInput || !strings.Contains(o.stderr, "the bench has none") {
		t.Errorf("got %+v", o)
	}
}
