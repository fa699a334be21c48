package capture

import (
	"math/bits"

	"github.com/strobe/strobe/engine"
)

// Blank says why a stretch of a link is not decoded.
type Blank uint8

// The reasons. The zero value is none.
const (
	NotRecorded Blank = iota + 1
	Chatter           // All lines move together, as they do while power comes or goes.
)

const (
	// A burst of chatter is sought among changes that are this near to one another, by count and by time.
	burstChanges = 32
	burstTime    = 10 * engine.Millisecond
	// maxHeldChanges bounds the changes that wait for a burst to end.
	maxHeldChanges = 1 << 18
)

// linkChanges holds one link's changes, in the search for chatter. Its methods number them from 0.
type linkChanges struct {
	all     []Change // Of every link.
	indexes []int    // Into all.
	flips   []uint64 // The wires that each change flips.

	wired, controls, seldom uint64
}

func changesOf(all []Change, link int, l *Link, before engine.Levels) *linkChanges {
	c := &linkChanges{all: all, wired: l.wired(), seldom: l.Family.Capture.Seldom}
	c.controls = c.wired &^ l.vocabulary.Data &^ l.vocabulary.Optional
	for i, change := range all {
		if change.Link == link {
			known := ^(change.Levels.Unknown | before.Unknown)
			c.indexes = append(c.indexes, i)
			c.flips = append(c.flips, (change.Levels.Ones^before.Ones)&known)
			before = change.Levels
		}
	}
	return c
}

func (c *linkChanges) at(k int) engine.Time { return c.all[c.indexes[k]].At }

func (c *linkChanges) leavesAllLow(k int) bool { return c.all[c.indexes[k]].Levels.Ones&c.wired == 0 }

// isJointMove reports whether a change flips three quarters of the control lines, and of all lines.
func (c *linkChanges) isJointMove(k int) bool {
	mostControls := bits.OnesCount64(c.flips[k]&c.controls) >= max(3, 3*bits.OnesCount64(c.controls)/4)
	return mostControls && 4*bits.OnesCount64(c.flips[k]) >= 3*bits.OnesCount64(c.wired)
}

// isSuspect reports whether a change is one that a working bus seldom makes.
func (c *linkChanges) isSuspect(k int) bool { return c.flips[k]&c.seldom != 0 || c.isJointMove(k) }

// burstFrom follows the suspect changes that lie near one another, from the first. It returns the last of them.
func (c *linkChanges) burstFrom(first int) (last int, isChatter bool) {
	last = first
	suspects, jointMoves := 0, 0
	for k := first; k < len(c.flips) && k-last <= burstChanges && c.at(k)-c.at(last) <= burstTime; k++ {
		if c.isSuspect(k) {
			last = k
			suspects++
		}
		if c.isJointMove(k) {
			jointMoves++
		}
	}
	// With few lines captured only their moving as one is proof. With most of them, it is that every one is busy.
	controls := bits.OnesCount64(c.controls)
	isDense := suspects >= 4 && last-first <= 12*suspects
	allBusy := controls >= 7 && isDense && busyWires(c.flips[first:last+1], c.controls) >= controls-1
	return last, jointMoves >= 3 || allBusy
}

// blank marks a burst as chatter, with the changes at either end that come at its pace. It returns the last of those.
func (c *linkChanges) blank(first, last int) int {
	near := 2 * (c.at(last) - c.at(first)) / engine.Time(last-first)
	followsBurst := func(k int) bool { return c.at(k)-c.at(k-1) <= near || c.leavesAllLow(k-1) }
	from := first
	for from > 1 && first-from < burstChanges && followsBurst(from) {
		from--
	}
	end := min(len(c.flips), last+burstChanges)
	for last+1 < end && c.at(last+1)-c.at(last) <= near {
		last++
	}
	for k := from; k <= last; k++ {
		// The last change leaves the lines at rest, unless it leaves them dead.
		if k < last || c.leavesAllLow(k) {
			c.all[c.indexes[k]].Blank = Chatter
		}
	}
	return last
}

// markChatter marks one link's bursts among some changes. It returns the index of the first change that is still
// undecided, since changes to come could make it part of a burst.
func markChatter(changes []Change, link int, l *Link, before engine.Levels) (undecided int) {
	c := changesOf(changes, link, l, before)
	undecided = max(len(changes)-2*burstChanges, 0)
	for first := 0; first < len(c.flips); first++ {
		if c.flips[first]&c.controls == 0 || !c.isSuspect(first) {
			continue
		}
		last, isChatter := c.burstFrom(first)
		if len(changes)-c.indexes[last] <= 2*burstChanges {
			undecided = min(undecided, c.indexes[max(first-burstChanges, 0)])
		}
		if isChatter {
			last = c.blank(first, last)
		}
		first = last
	}
	return undecided
}

// busyWires counts the wires that flip three times or more.
func busyWires(flips []uint64, wires uint64) int {
	var once, twice, thrice uint64
	for _, flipped := range flips {
		thrice |= twice & flipped
		twice |= once & flipped
		once |= flipped
	}
	return bits.OnesCount64(thrice & wires)
}
