package engine

import (
	"fmt"
	"slices"
	"testing"
)

const (
	wireA uint64 = 1 << iota
	wireB
)

var twoWires = WireNames{"A", "B"}

func TestTimersFireByTimeAndThenInTheOrderSet(t *testing.T) {
	s := New(1 << 20)
	var order []string
	timer := func(name string) *Timer {
		return s.Timer(func() { order = append(order, fmt.Sprint(name, "@", int64(s.Now()))) })
	}
	a, b, c, d := timer("a"), timer("b"), timer("c"), timer("d")
	a.Set(30)
	b.Set(10)
	c.Set(10)
	d.Set(5)
	d.Cancel()
	b.Set(10) // Set again, it goes behind c.
	if !s.Run(20, 100) || s.Now() != 20 {
		t.Fatalf("the run stopped at %d, want 20", s.Now())
	}
	s.Run(100, 100)
	if want := []string{"c@10", "b@10", "a@30"}; !slices.Equal(order, want) {
		t.Errorf("order = %v, want %v", order, want)
	}
}

func TestContinueResumesBeforeAnyOtherTimer(t *testing.T) {
	s := New(1 << 20)
	var order string
	var long *Timer
	long = s.Timer(func() {
		order += "L"
		if len(order) < 3 {
			long.Continue()
		}
	})
	long.Set(1)
	s.Timer(func() { order += "o" }).Set(1)
	calls := 1
	for !s.Run(10, 100) {
		calls++
	}
	if order != "LLLo" || calls != 3 {
		t.Errorf("order %q in %d calls, want LLLo in 3", order, calls)
	}
}

func TestAWireResolves(t *testing.T) {
	high := func(t *Tap) { t.Put(wireA, true) }
	low := func(t *Tap) { t.Put(wireA, false) }
	open := func(t *Tap) { t.DriveOpen(wireA, wireA) }
	pulled := func(t *Tap) { t.PullUp(wireA) }
	for _, row := range []struct {
		name     string
		a, b     func(*Tap)
		pullDown uint64
		want     byte
	}{
		{"nothing drives it", open, open, 0, 'Z'},
		{"pulled up", open, pulled, 0, '1'},
		{"pulled down", open, open, wireA, '0'},
		{"a pull-up beats a pull-down", open, pulled, wireA, '1'},
		{"a low beats a pull-up", low, pulled, 0, '0'},
		{"drivers agree", high, high, wireA, '1'},
		{"drivers fight", high, low, 0, 'X'},
	} {
		s := New(1 << 20)
		n := s.Net("link", "net", twoWires, row.pullDown)
		row.a(s.Scope("a").Tap(n))
		row.b(s.Scope("b").Tap(n))
		s.Run(10, 100)
		if got := n.Levels().Symbol(wireA); got != row.want || n.At(5).Symbol(wireA) != row.want {
			t.Errorf("%s: the wire is %c and is recorded as %c, want %c", row.name, got, n.At(5).Symbol(wireA), row.want)
		}
	}
}

func cableRig() (s *Sim, far *Net, a, b *Tap) {
	s = New(1 << 20)
	near, far := s.Net("cable", "near", twoWires, 0), s.Net("cable", "far", twoWires, 0)
	s.Cable(near, far, 10*Nanosecond)
	return s, far, s.Scope("alpha").Tap(near), s.Scope("beta").Tap(far)
}

func at(s *Sim, when Time, f func()) { s.Timer(f).Set(when) }

func TestACableDelaysEveryEdgeOfAPulseShorterThanItself(t *testing.T) {
	s, far, a, _ := cableRig()
	a.Put(wireA, false)
	at(s, 100*Nanosecond, func() { a.Put(wireA, true) })
	at(s, 103*Nanosecond, func() { a.Put(wireA, false) })
	s.Run(Microsecond, 100)
	for ns, want := range map[Time]byte{0: '0', 109: '0', 110: '1', 112: '1', 113: '0'} {
		if got := far.At(ns * Nanosecond).Symbol(wireA); got != want {
			t.Errorf("the far end at %d ns is %c, want %c", ns, got, want)
		}
	}
}

func TestAFightAcrossACableNamesBothDriversAndKeepsWhatEachMeant(t *testing.T) {
	s, _, a, b := cableRig()
	a.Put(wireB, true)
	at(s, 50*Nanosecond, func() { b.Put(wireB, false) })
	s.Run(Microsecond, 100)
	f := s.Journal.Findings
	if len(f) != 1 || f[0].Rule != "contention" || f[0].Text != "alpha drives B high while beta drives low" {
		t.Fatalf("findings = %+v", f)
	}
	for tap, want := range map[*Tap]uint64{a: wireB, b: 0} {
		if driven, ones := tap.Meant(Microsecond); driven != wireB || ones != want {
			t.Errorf("%s drove %b as %b, want %b as %b", tap.Part, driven, ones, wireB, want)
		}
	}
}

func TestAHandoverWithinAnInstantIsNoFight(t *testing.T) {
	s := New(1 << 20)
	n := s.Net("link", "net", twoWires, 0)
	a, b := s.Scope("a").Tap(n), s.Scope("b").Tap(n)
	a.Put(wireA, true)
	at(s, 5, func() { b.Put(wireA, false) })
	at(s, 5, func() { a.Release(wireA) })
	s.Run(100, 100)
	if len(s.Journal.Findings) > 0 {
		t.Errorf("findings = %+v", s.Journal.Findings)
	}
}

func TestAnOscillationHaltsTheRun(t *testing.T) {
	s := New(1 << 26)
	tap := s.Scope("inverter").Tap(s.Net("link", "net", twoWires, wireA))
	tap.Listen(wireA, func(l Levels, _ uint64) { tap.Put(wireA, l.Low(wireA)) })
	s.Run(100, 100)
	if !s.Halted() || s.Journal.Findings[0].Rule != "oscillation" {
		t.Errorf("halted = %v, findings = %+v", s.Halted(), s.Journal.Findings)
	}
}

func TestTheHashSeesTimeLevelAndWire(t *testing.T) {
	hashes := map[string]bool{}
	for _, row := range []struct {
		when Time
		wire uint64
		high bool
	}{{5, wireA, true}, {6, wireA, true}, {5, wireB, true}, {5, wireA, false}} {
		s := New(1 << 20)
		tap := s.Scope("a").Tap(s.Net("link", "net", twoWires, 0))
		at(s, row.when, func() { tap.Put(row.wire, row.high) })
		s.Run(100, 100)
		hashes[s.Hash()] = true
	}
	if len(hashes) != 4 {
		t.Errorf("four different runs gave the hashes %v", hashes)
	}
}

func TestTheLogStopsAtItsLimitAndSaysSoOnce(t *testing.T) {
	s := New(1 << 20)
	scope := s.Scope("pc")
	for range MaxLogLines + 5 {
		scope.Log("again")
	}
	if j := s.Journal; len(j.Log) != 100_000 || len(j.Findings) != 1 || j.Findings[0].Count != 5 {
		t.Errorf("%d lines, findings = %+v", len(j.Log), j.Findings)
	}
}

func TestTimesReadAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]Time{
		"0": 0, "2ms": 2e9, "2 ms": 2e9, "2 MS": 2e9, "2µs": 2e6, "2μs": 2e6, "2\u00a0us": 2e6, "1.5s": 15e11, ".5ns": 500, "1e3ns": 1e6, "1h": 36e14,
	} {
		got, err := ParseTime(text)
		if back, _ := ParseTime(got.String()); err != nil || got != want || back != want {
			t.Errorf("%q is %d (%v) and reads back as %d, want %d", text, got, err, back, want)
		}
	}
	for _, text := range []string{"", "5", "-1ms", "2 parsecs", "1e99s", "241h", "1,5ms"} {
		if got, err := ParseTime(text); err == nil {
			t.Errorf("%q is taken as %v", text, got)
		}
	}
}
