package capture_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/internal/capture"
)

// declaring is a VCD of channels between commas. A name may have a scope before a |.
func declaring(names string) string {
	text := "$timescale 1 ns $end\n"
	for i, name := range strings.Split(names, ",") {
		scope, width := "top", 1
		if before, after, ok := strings.Cut(name, "|"); ok {
			scope, name = before, after
		}
		if strings.Contains(name, ":") && strings.HasSuffix(name, "]") {
			width = 8
		}
		text += fmt.Sprintf("$scope module %s $end $var wire %d i%d %s $end $upscope $end\n", scope, width, i, name)
	}
	return text + "$enddefinitions $end\n"
}

func series(format string, first, last int) string {
	var names []string
	for n := first; n <= last; n++ {
		names = append(names, fmt.Sprintf(format, n))
	}
	return strings.Join(names, ",")
}

func pairs(text string) map[string]string {
	all := map[string]string{}
	for pair := range strings.SplitSeq(text, ",") {
		if wire, channel, ok := strings.Cut(pair, "="); ok {
			all[wire] = channel
		}
	}
	return all
}

func TestChannelsAreFoundByNameOrByMap(t *testing.T) {
	for _, row := range []struct{ channels, channelMap, want string }{
		{series("D%d", 0, 7) + ",/STROBE,BUSY,/ACK,PE,SEL,/SELECT,/ERROR,~INIT,AUTOFD*", "", "nStrobe=/STROBE,nAck=/ACK,PError=PE,Select=SEL,nSelectIn=/SELECT,nFault=/ERROR,nInit=~INIT,nAutoFd=AUTOFD*,D0=D0"},
		{series("DATA%d", 1, 8) + ",STB#,SLCT_IN,Paper Out,ack_n", "", "nStrobe=STB#,nSelectIn=SLCT_IN,PError=Paper Out,nAck=ack_n,D0=DATA1,D7=DATA8"},
		{series("D%d", 1, 8) + ",HostClk,PeriphAck,HostAck,PeriphClk,nAckReverse,nReverseRequest,1284 Active,Xflag,nPeriphRequest", "",
			"D0=D1,nStrobe=HostClk,Busy=PeriphAck,nAutoFd=HostAck,nAck=PeriphClk,PError=nAckReverse,nInit=nReverseRequest,nSelectIn=1284 Active,Select=Xflag,nFault=nPeriphRequest"},
		{"ad [7:0],nWrite,nWait,nDataStrobe,nAStrb,nReset", "", "D0=ad[0],nStrobe=nWrite,Busy=nWait,nAutoFd=nDataStrobe,nSelectIn=nAStrb,nInit=nReset"},
		{"sd [7:0],data[7:0],strobe,reset,fifo_busy,dma_ack,lpt_busy_i", "", "D7=data[7],Busy=lpt_busy_i,nInit=,nAck="},
		{series("D%d (pin 2)", 0, 7) + ",Pin 1: nStrobe,D9 (Busy)", "", "D3=D3 (pin 2),nStrobe=Pin 1: nStrobe,Busy=D9 (Busy)"},
		{series("dio%d", 1, 8) + ",dav,nrfd,NDAC_n,GPIB.ATN,/EOI", "", "DIO1=dio1,DAV=dav,NRFD=nrfd,NDAC=NDAC_n,ATN=GPIB.ATN,EOI=/EOI"},
		{series("DIO%d", 0, 7) + ",nDAV,RFD", "", "DIO1=DIO0,DAV=nDAV,NRFD=RFD"},
		{series("DIO%d", 1, 7) + ",DAV,D12", "", "DIO1=DIO1,DIO8="},
		{"a|dio [8:1],b|dav,c|atn", "", "DIO1=a.dio[1],DAV=dav,ATN=c.atn"},
		{series("D%d", 0, 15), "DAV=D9,atn=d14", "DIO1=D0,DIO8=D7,DAV=D9,ATN=D14"},
		{series("D%d", 0, 15), "D=D15..D8,STB=0,Busy=!D1", "D0=D15,D7=D8,nStrobe=D0,Busy=!D1"},
		{series("Channel %d", 0, 9), "DIO=Channel 2-9,DAV=channel0", "DIO1=Channel 2,DAV=Channel 0"},
		{"bus [7:0],clk,DAV,ATN", "DIO=bus,ATN=none", "DIO1=bus[0],DAV=DAV,ATN="},
	} {
		r, err := open(declaring(row.channels), capture.Options{Map: pairs(row.channelMap)})
		if err != nil {
			t.Errorf("%s: %v", row.channels, err)
			continue
		}
		for wire, want := range pairs(row.want) {
			if got := r.Links[0].Channels()[wire]; got != want || len(r.Links) != 1 {
				t.Errorf("%s: %s is on %q of %d links, want %q", row.channels, wire, got, len(r.Links), want)
			}
		}
	}
}

func TestLinksGoByScopeAndPrefix(t *testing.T) {
	file := declaring("isa|d [7:0],isa|write,ram|write,left|d [7:0],left|nStrobe,left|Busy,x_dio [8:1],x_dav,x_atn,y_dio [8:1],y_dav,y_atn")
	for _, row := range []struct {
		capture.Options
		want string
	}{{capture.Options{}, "left x y"}, {capture.Options{Bus: "IEEE-488"}, "x y"}, {capture.Options{Link: "Y"}, "y"}} {
		r, err := open(file, row.Options)
		if err != nil || !slices.EqualFunc(r.Links, strings.Fields(row.want), func(l *capture.Link, name string) bool { return l.Name == name }) {
			t.Errorf("%+v: %v, want %s", row.Options, err, row.want)
		}
	}
}

func TestWhatCannotBeFoundIsListed(t *testing.T) {
	_, err := open(declaring(series("D%d", 0, 15)+",ATN,spare"), capture.Options{})
	e, ok := errors.AsType[*capture.MapError](err)
	if !ok || len(e.Channels) != 18 || e.Drafts[0].Bus != "gpib" || !slices.Equal(e.Drafts[0].Needed, []string{"DAV"}) || e.Drafts[0].Guesses["ATN"] != "ATN" {
		t.Fatalf("%v", err)
	}
	for _, row := range []struct{ channels, channelMap, want string }{
		{series("D%d", 0, 15), "", "ieee1284: needs nStrobe"},
		{series("D%d", 0, 15), "nStrobe=D0", "needs D0, D1"}, // The rest of the first eight are no byte.
		{"d [7:0],STB,/STROBE", "", `nStrobe could be "STB" or "/STROBE"`},
		{"a,b", "DAVE=a", `unknown wire "DAVE"; did you mean "DAV"?`},
		{"a,b", "DAV=c", `no channel "c"; the file has a, b`},
		{"a,b", "DAV=a,ATN=a", "on both ATN and DAV"},
		{"p|a,q|a", "DAV=a", `could be "p.a" or "q.a"`},
		{series("D%d", 0, 15), "DIO=D0..D6", "not eight channels"},
	} {
		if _, err := open(declaring(row.channels), capture.Options{Map: pairs(row.channelMap)}); err == nil || !strings.Contains(err.Error(), row.want) {
			t.Errorf("%s with %s: %v, want %s", row.channels, row.channelMap, err, row.want)
		}
	}
}

func TestAnInvertedChannelIsTurnedBack(t *testing.T) {
	s := handshakes([]byte("ab"))
	for i := range s {
		s[i] ^= uint16(gpib.DAV | gpib.DIO)
	}
	if o, err := tryDecode(s.session(2), capture.Options{Map: pairs("DAV=!DAV,DIO=!DIO1..DIO8")}); err != nil || string(payload(o)) != "ab" {
		t.Errorf("%v, %+v", err, o)
	}
}
