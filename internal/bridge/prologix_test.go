package bridge

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/fuzztest"
	"github.com/strobe/strobe/run"
)

const refused = "Unrecognized command\r\n"

func TestPrologixSettings(t *testing.T) {
	expectReplies(t, meterBench, []exchange{
		{"++mode\r++auto\r\n++eoi\n\n++eos\n++eot_enable\n++eot_char\n++read_tmo_ms", "1\r\n0\r\n1\r\n3\r\n0\r\n0\r\n200\r\n"},
		{"++ver", "Prologix GPIB-ETHERNET Controller version 01.06.06.00\r\n"},
		{"++addr", "22\r\n"},
		{"++addr 7 98\n++addr", "7 98\r\n"},
		{"++addr 7 3\n++addr", "7 99\r\n"},
		{"++read_tmo_ms 3000\n++savecfg 0\n++read_tmo_ms", "3000\r\n"},
		{"++lon\n++status 1", refused + refused},
		{"++mode 0\n++status 64\n++status\n*IDN?\n++read\n++mode 1", "64\r\n" + refused},
	})
}

func TestAMalformedPrologixLineIsRefused(t *testing.T) {
	var rows []exchange
	for _, line := range []string{
		"++", "++VER", "++ver 1", "++nothing", "++eos 4", "++eos 1 1", "++eos x", "++read_tmo_ms 0", "++addr 31", "++addr -1", "++addr 1 31",
		"++addr 1 127", "++addr 1 2 3", "++read 256", "++read eoi 1", "++spoll 40", "++trg 96", "++trg 1 96 97", "++clr 1", "++rst 1",
		"++trg" + strings.Repeat(" 1", 16),
	} {
		rows = append(rows, exchange{line, refused})
	}
	expectReplies(t, meterBench, append(rows,
		exchange{strings.Repeat("x", 1<<20+1), "Error: the line is too long: the limit is 1 MiB\r\n"},
		exchange{"++addr\n++eos\n*IDN?\n++read eoi", "22\r\n3\r\nA,B\n"}))
}

func TestPrologixReads(t *testing.T) {
	expectReplies(t, meterBench, []exchange{
		{"MEAS:VOLT:DC?\n++read eoi", "+2.50000000E+00\n"},
		{"*IDN?\n++read", "A,B\n"},
		{"*IDN?\n++read 44\n++eos", "A,3\r\n"},
		{"++read 10", "B\n"},
		{"SYST:ERR?\n++read eoi", "+0,\"No error\"\n"},
		{"++eot_enable 1\n++eot_char 42\n*IDN?\n++read 44\n++read eoi\n++eot_enable 0", "A,B\n*"},
		{"++read eoi\nSYST:ERR?\n++read eoi", "-420,\"Query UNTERMINATED\"\n"},
		{"++auto 1\n*IDN?\n++auto 0", "A,B\n"},
		{"++addr 9\n*IDN?\n++read eoi\n++spoll", ""},
		{"++addr 7 2\n++read_tmo_ms 1\nREAD?\n++read eoi\n++eos", "3\r\n"}, // The measurement takes 5 ms.
		{"++read_tmo_ms 5\n++read eoi", "+1.23450000E+00\n"},
	})
}

func TestPollingSRQLetsTimePass(t *testing.T) {
	expectReplies(t, meterBench, []exchange{
		{"++addr 7 98\n*SRE 16;READ?", ""},
		{"++srq\n++srq\n++srq\n++srq\n++srq", "0\r\n0\r\n0\r\n0\r\n1\r\n"},
		{"++spoll 22\n++spoll\n++srq\n++spoll 7 98", "0\r\n80\r\n0\r\n16\r\n"},
		{"++clr\n++spoll", "0\r\n"},
	})
}

// The bytes are those of IEEE 488.1: UNL 3F, talk 0 is 40, listen 22 is 36.
func TestWhatPrologixPutsOnTheBus(t *testing.T) {
	for requests, want := range map[string]string{
		"A+\x1b+\x1b\r\x1b\n\x1b\x1b\x1bB\xff": "3F 40 36 41 2B 0D 0A 1B 42 FF!",
		"\x1b+\x1b+a":                          "3F 40 36 2B 2B 61!",
		"+\n++eos 0\nA":                        "3F 40 36 41 0D 0A!",
		"++eos 1\n++eoi 0\nA":                  "3F 40 36 41 0D",
		"++eos 2\n++addr 7 2\nA":               "3F 40 27 62 41 0A!",
		"++clr\n++loc\n++llo\n++trg":           "3F 40 36 04 3F 40 36 01 3F 40 36 11 3F 40 36 08",
		"++trg 22 7 98 5\n++ifc":               "3F 40 36 27 62 25 08",
	} {
		br, replies := serveBatch(t, meterBench, requests+"\n")
		o := benchtest.PassWithLeftovers(t, replay(t, br))
		if got := hexOf(o.Transfers); got != want || replies != "" {
			t.Errorf("%q sent %s and replied %q, want %s", requests, got, replies, want)
		}
	}
}

func hexOf(transfers []bus.Transfer) string {
	var text strings.Builder
	for _, x := range transfers {
		fmt.Fprintf(&text, " %02X", x.Byte)
		if x.End {
			text.WriteString("!")
		}
	}
	return strings.TrimSpace(text.String())
}

func TestAListenerThatNeverTakesAByteDoesNotHangTheAdapter(t *testing.T) {
	br, replies := serveBatch(t, meterBench+"actions: [{at: 0, link: gpib, do: stick-low, wire: NRFD}]", "*IDN?\n++read\n++spoll\n++clr\n++eos\n")
	if log := br.Run.Sim.Journal.Log; replies != "3\r\n" || br.Run.Status != run.Done || len(log) != 2 || !strings.Contains(log[0].Text, "took no byte") {
		t.Errorf("replies %q, status %s, log %v", replies, br.Run.Status, log)
	}
	replay(t, br)
}

func FuzzPrologix(f *testing.F) {
	f.Add("++auto 0\n++eoi 1\n++eos 2\n++addr 22\n*IDN?\n++read eoi\n++help\n")
	f.Add("++addr 7 2\r++auto 1\r++eot_enable 1\rREAD?\r++read 10\r++spoll 7 98\r++trg 1 96 22\r++srq\r++clr\r")
	f.Add("++addr 0\n\x1b+\"\\\x1b\n\xe2\x80\xa8\xff\n++read\n++mode 0\n++status 3\n++mode 1\n++ifc\n++llo\n++loc\n++rst\n")
	fuzztest.LimitMinimizing(f)
	f.Fuzz(func(t *testing.T, requests string) {
		br, _ := serveBatch(t, meterBench, requests)
		if br.Run.Status != run.Done {
			t.Errorf("the run ended %s: %+v", br.Run.Status, br.Run.Sim.Journal.Findings)
		}
		replay(t, br)
	})
}
