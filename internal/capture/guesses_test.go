package capture_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/capture"
)

// notes joins the texts of the findings whose rule is "capture". It fails on any warning or error.
func notes(t *testing.T, what string, o *benchtest.Outcome) (texts string) {
	t.Helper()
	for _, f := range o.Sim.Journal.Findings {
		if f.Severity != engine.Note {
			t.Errorf("%s draws %+v", what, f)
		} else if f.Rule == "capture" {
			texts += f.Text + "\n"
		}
	}
	return texts
}

func TestPeoplesFilesGiveTheirBytes(t *testing.T) {
	for _, c := range []struct {
		file, note string
		channels   map[string]string
	}{
		{file: "two-data-buses.vcd", note: "also possible: tb.D[0]"},
		{file: "data-with-suffix.vcd"},
		{file: "upper-byte.vcd"},
		{file: "upper-byte.vcd", channels: map[string]string{"D": "data"}},
		{file: "upper-byte.vcd", channels: map[string]string{"D": "data[15:8]"}},
		{file: "dumpoff.vcd", note: "nothing was recorded from 3.1 µs to 9.1 µs"},
		{file: "logic2-gap.csv", note: "nothing was recorded"},
		{file: "sigrok-trigger.csv"},
		{file: "sigrok-tms.csv"},
		{file: "sigrok-numbers.csv", channels: map[string]string{"D": "0..7", "nStrobe": "8"}},
		{file: "sigrok-noheader-time.csv", note: "taken for nanoseconds"},
		{file: "long-idle.sr"},
	} {
		data, err := os.ReadFile("testdata/people/" + c.file)
		if err != nil {
			t.Fatal(err)
		}
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = w.Write(data)
		_ = w.Close()
		for _, file := range []string{string(data), packed.String()} {
			o, err := tryDecode(file, capture.Options{Map: c.channels})
			if err != nil {
				t.Fatalf("%s: %v", c.file, err)
			}
			if got := notes(t, c.file, o); string(payload(o)) != "Hi!" || !strings.Contains(got, c.note) || o.Transfers[0].At.Nanoseconds()/1000 != 3 {
				t.Errorf("%s gives %v with the notes %q", c.file, o.Transfers, got)
			}
		}
	}
}

// printerRows is samples, a microsecond apart, of D0 to D7 and then nStrobe, Busy and nAck as bits 8 to 10.
func printerRows(text string) (rows []uint32) {
	for _, b := range []byte(text) {
		for _, control := range []uint32{0b101, 0b101, 0b100, 0b110, 0b111, 0b011, 0b111, 0b101} {
			rows = append(rows, control<<8|uint32(b))
		}
	}
	return rows
}

func tableOf(headings string, rows []uint32) string {
	var file strings.Builder
	file.WriteString("Time [us]," + headings + "\n")
	for i, row := range rows {
		fmt.Fprint(&file, i)
		for bit := range strings.Count(headings, ",") + 1 {
			fmt.Fprint(&file, ",", row>>bit&1)
		}
		file.WriteString("\n")
	}
	return file.String()
}

const printerHeadings = "D0,D1,D2,D3,D4,D5,D6,D7,nStrobe,Busy,nAck"

func TestChatterGivesNoBytes(t *testing.T) {
	const resting = 0b011101 << 11 // nAutoFd, nSelectIn, nInit, Select, nFault and PError, from the lowest.
	random := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		headings string
		noise    func(i int) uint32
	}{
		"together":  {printerHeadings, func(i int) uint32 { return -uint32(i % 2) }},
		"at random": {printerHeadings + ",nAutoFd,nSelectIn,nInit,Select,nFault,PError", func(int) uint32 { return random.Uint32() }},
	} {
		var rows []uint32
		send := func(text string) {
			for _, row := range printerRows(text) {
				rows = append(rows, row|resting)
			}
		}
		pause := func(row uint32) { rows = append(rows, slices.Repeat([]uint32{row}, 50)...) }
		send("Hi")
		pause(rows[len(rows)-1])
		for i := range 41 {
			rows = append(rows, c.noise(i))
		}
		pause(rows[0])
		send("Ho")
		o := decode(t, tableOf(c.headings, rows))
		if got := notes(t, name, o); string(payload(o)) != "HiHo" || !strings.Contains(got, "chatter") {
			t.Errorf("%s gives %q with the notes %q", name, payload(o), got)
		}
	}
}

func TestACoresRegistersAreNoSecondCable(t *testing.T) {
	rows := printerRows("Hi!")
	for i := len(rows) - 1; i > 0; i-- {
		rows[i] = rows[i]<<11 | rows[i-1]
	}
	rows[0] |= rows[0] << 11
	o := decode(t, tableOf("r_"+strings.ReplaceAll(printerHeadings, ",", ",r_")+","+printerHeadings, rows))
	if got := notes(t, "it", o); string(payload(o)) != "Hi!" || !strings.Contains(got, "--link r ") {
		t.Errorf("it gives %q with the notes %q", payload(o), got)
	}
}

// A design has the bus, each device's own drivers, and the bus again behind a synchroniser. Only the first is a link.
func TestADevicesDriversAndALateCopyAreNoSecondBus(t *testing.T) {
	const (
		dav, nrfd, ndac = 1 << 8, 1 << 9, 1 << 10
		idle            = 0xFF | dav | nrfd
		lag             = 4
	)
	var wires, own []uint32
	for i, b := range []byte("Hi there") {
		data := uint32(^b)
		cycle := []uint32{idle, data | dav | nrfd, data | dav | nrfd, data | dav | nrfd, data | nrfd, data}
		if i == 0 { // The other pulses are shorter than the lag.
			cycle = append(cycle, data, data, data)
		}
		for _, row := range append(cycle, data|ndac, data|ndac|dav, data|dav) {
			wires = append(wires, row)
			if i >= len("Hi") {
				row = idle
			}
			own = append(own, row)
		}
	}
	rest := slices.Repeat([]uint32{idle}, lag)
	names := func(prefix string) string {
		return prefix + strings.ReplaceAll("DIO1,DIO2,DIO3,DIO4,DIO5,DIO6,DIO7,DIO8,DAV,NRFD,NDAC", ",", ","+prefix)
	}
	for prefix, other := range map[string][]uint32{"own_": slices.Concat(own, rest), "late_": slices.Concat(rest, wires)} {
		rows := slices.Concat(wires, rest)
		for i := range rows {
			rows[i] |= other[i] << 11
		}
		o := decode(t, tableOf(names("")+","+names(prefix), rows))
		if string(payload(o)) != "Hi there" {
			t.Errorf("beside %s it gives %q", prefix, payload(o))
		}
	}
}

func TestEPPNamesAreKnown(t *testing.T) {
	for _, names := range []string{"eppData%d eppWrite,eppWait,eppDataStb,eppAddrStb", "epp_db%d epp_rnw,epp_wait,epp_dstrb,epp_astrb"} {
		stem, headings, _ := strings.Cut(names, " ")
		for bit := range 8 {
			headings += "," + fmt.Sprintf(stem, bit)
		}
		r, err := open(tableOf(headings, []uint32{0, 1}), capture.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := r.Links[0].Channels()
		if order := strings.Join([]string{got["nStrobe"], got["Busy"], got["nAutoFd"], got["nSelectIn"], got["D0"]}, ","); !strings.HasPrefix(headings, order+",") {
			t.Errorf("%s is wired as %v", names, got)
		}
	}
}

func TestAMapIsProposedForNumberedChannels(t *testing.T) {
	numbered := regexp.MustCompile(`(?m)^(\$var wire 1 \S+) (\w+)`)
	for example, link := range map[string]string{"gpib-query": "gpib", "hello-printer": "cable"} {
		recorded := recordExample(t, example)
		var numbers []string
		head, body, _ := strings.Cut(recorded.vcd, "$scope module "+link)
		body = numbered.ReplaceAllStringFunc(body, func(line string) string {
			numbers = append(numbers, line[strings.LastIndexByte(line, ' ')+1:])
			return numbered.ReplaceAllString(line, fmt.Sprint("$1 ch", len(numbers)-1))
		})
		head = strings.ReplaceAll(head, "$var wire", "$var real") // The other links are passed over.
		file := head + "$scope module " + link + body
		_, err := open(file, capture.Options{})
		question, ok := errors.AsType[*capture.MapError](err)
		if !ok {
			t.Fatalf("%s: %v", example, err)
		}
		pasted := map[string]string{}
		for pair := range strings.SplitSeq(strings.Trim(question.Example(), "'"), ",") {
			wire, channel, _ := strings.Cut(pair, "=")
			pasted[wire] = channel
		}
		o, err := tryDecode(file, capture.Options{Map: pasted})
		if err != nil || !bytes.HasPrefix(payload(o), payload(recorded.Outcome)[:12]) {
			t.Errorf("%s: %s is proposed for %v, and gives %v", example, question.Example(), numbers, err)
		}
	}
}
