package bridge

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// withScript adds a processor that is on no bus.
func withScript(script string) string {
	return strings.Replace(printerBench, "parts:\n", "parts:\n  mcu: {type: mcu, script: \""+script+"\"}\n", 1)
}

func TestBenchesThatCannotBeBridged(t *testing.T) {
	for source, want := range map[string]string{
		meterBench: "qtest stands in for the script of a part of type pc or mcu, and the bench has none",
		printerBench + "actions: [{at: 1s, part: pc, do: power-off}]": "the action at 1 s takes pc's power away",
		withScript("otb(1, 2)"): `line 3, column 28: line 1 of mcu's script: unknown name "otb"`,
	} {
		if _, err := New(benchtest.Parse(t, source), Options{QTest: batchListener{}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOfTwoPCsTheOneWithNoScriptIsBridged(t *testing.T) {
	br, _ := serveBatch(t, "version: 1\nparts:\n  a: {type: pc, script: print(1)}\n  b: {type: pc}", "inb 0\n")
	if log := br.Run.Sim.Journal.Log; len(log) != 1 || log[0].Part != "a" {
		t.Errorf("log %v", log)
	}
}

func TestOtherScriptsCannotStallABridge(t *testing.T) {
	br := expectReplies(t, withScript("wait_irq()")+"until: 1ms\npatience: 1us", []exchange{{"clock_set 20000000000", "OK 20000000000\n"}})
	if !br.Run.Passed() {
		t.Errorf("the run ended %s: %v", br.Run.Status, br.Run.Sim.Journal.Findings)
	}
}

func TestAClientIsToldWhenAnotherScriptFails(t *testing.T) {
	br := expectReplies(t, withScript("delay(11 * MS); fail()"), []exchange{
		{"clock_step 1", "OK 10000001\n"},
		{"clock_step 2000000\ninb 0", "FAIL the run has ended; the bridge's output says why\n"},
	})
	if br.Run.Status != run.Failed {
		t.Errorf("the run ended %s", br.Run.Status)
	}
}

func TestCablesThatNeverRestAreGivenUpOn(t *testing.T) {
	br := expectReplies(t, `version: 1
parts:
  pc: {type: pc}
  p: {type: pins, connector: host, script: "while True: drive('D0', now() // MS // 50 % 2); delay(50 * MS)"}
  printer: {type: printer}
links: {cable: {ends: [p.port, printer.port]}}`, []exchange{{"endianness", "OK little\n"}})
	if br.Run.Status != run.Until {
		t.Errorf("the run ended %s", br.Run.Status)
	}
}

func TestQTestClientsTakeTurns(t *testing.T) {
	l := listen(t)
	br := start(t, printerBench, Options{QTest: l})
	interrupt := serve(t, br)
	first, second := dial(t, l), dial(t, l)
	second.send("inb 0x378")
	first.send("outb 0x378 7")
	first.expect("OK\n")
	first.send("outb 0x378 9")
	_ = first.Close()
	second.expect("OK 0x0009\n")
	interrupt()
	second.expect("")
	replay(t, br)
}

func TestANewPrologixClientDisplacesTheOldAndKeepsItsSettings(t *testing.T) {
	l := listen(t)
	br := start(t, meterBench, Options{Prologix: l})
	interrupt := serve(t, br)
	first := dial(t, l)
	first.send("++addr 7 2\n*IDN?\n++eos")
	first.expect("3\r\n")
	second := dial(t, l)
	second.send("++read eoi\n++rst")
	first.expect("")
	second.expect("far\n")
	second.expect("")
	interrupt()
	replay(t, br)
}

func TestAnInterruptEndsARequestForHours(t *testing.T) {
	l := listen(t)
	br := start(t, withScript(`delay(20 * MS)\nprint()\nwhile True: delay(10 * US)`), Options{QTest: l})
	begun := make(chan bool, 1)
	br.Run.Sim.Journal.OnLog = func(engine.LogLine) { begun <- true }
	interrupt := serve(t, br)
	client := dial(t, l)
	client.send("clock_step 360000000000000")
	<-begun
	interrupt()
	client.expect("FAIL the run has ended; the bridge's output says why\n")
	replay(t, br)
}

// The pc's WD9914 listens to all that is said, and the adapter talks. Each client moves the other's time.
func TestBothProtocolsAtOnce(t *testing.T) {
	o := Options{QTest: listen(t), Prologix: listen(t)}
	br := start(t, `version: 1
parts:
  pc: {type: pc}
  card: {type: wd9914}
  ctl: {type: gpib-controller}
links:
  isa: {ends: [pc.bus, card.bus]}
  gpib: {ends: [ctl.port, card.port]}`, o)
	interrupt := serve(t, br)
	pc, adapter := dial(t, o.QTest), dial(t, o.Prologix)
	pc.send("outb 0x304 9\noutb 0x303 0") // Address 9, and out of reset.
	pc.expect("OK\n")
	pc.expect("OK\n")
	for _, letter := range "123" {
		adapter.send("++addr 9\n" + string(letter) + "\n++addr")
		adapter.expect("9\r\n")
		pc.send("inb 0x307")
		pc.expect("OK 0x003" + string(letter) + "\n")
	}
	interrupt()
	replay(t, br)
}
