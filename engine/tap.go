package engine

// Tap is one part's connection to a net.
type Tap struct {
	Part string
	drive

	net       *Net
	open      uint64
	recorded  uint64 // The last value of driven.
	listening uint64
	listener  func(l Levels, changed uint64)
	// These seldom change. With the net's own columns they give what the part was driving: see Meant.
	driven, overruled *Column
}

// Levels is the present state of the wires. The levels do not yet include what the running function has driven.
func (t *Tap) Levels() Levels { return t.net.levels }

// Drive puts the bits of value on the wires of mask, push-pull.
func (t *Tap) Drive(mask, value uint64) {
	t.set(t.high&^mask|value&mask, t.low&^mask|^value&mask)
}

// DriveOpen is Drive with open-collector outputs: zeros pull the wire low, and ones release it.
func (t *Tap) DriveOpen(mask, value uint64) {
	t.open |= mask
	t.set(t.high&^mask, t.low&^mask|^value&mask)
}

// OpenCollectors returns the wires that [Tap.DriveOpen] has been used on.
func (t *Tap) OpenCollectors() uint64 { return t.open }

// Put drives the wires of mask all high or all low.
func (t *Tap) Put(mask uint64, high bool) { t.Drive(mask, WiresIf(mask, high)) }

// Release stops driving the wires of mask.
func (t *Tap) Release(mask uint64) { t.set(t.high&^mask, t.low&^mask) }

// PullUp fits resistors to the wires of mask, and to no others. A pull-up beats the net's pull-down.
func (t *Tap) PullUp(mask uint64) {
	t.pullUp, t.net.own.pullUp = mask, 0
	for _, each := range t.net.taps {
		t.net.own.pullUp |= each.pullUp
	}
	t.net.markUnusual()
}

// Listen calls f whenever a wire of mask changes, until the part loses power.
func (t *Tap) Listen(mask uint64, f func(l Levels, changed uint64)) {
	t.listening, t.listener = mask, f
	t.net.listening |= mask
}

// Meant returns the wires that the part was driving at a recorded time, and the levels that it gave them.
func (t *Tap) Meant(at Time) (driven, ones uint64) {
	driven = t.driven.At(at)
	return driven, (t.net.Ones.At(at) ^ t.overruled.At(at)) & driven
}

func (t *Tap) set(high, low uint64) {
	if high != t.high || low != t.low {
		t.high, t.low = high, low
		t.net.markDirty()
	}
}

// Columns lists the columns that [Tap.Meant] reads, besides those of the net.
func (t *Tap) Columns() []*Column { return []*Column{t.driven, t.overruled} }
