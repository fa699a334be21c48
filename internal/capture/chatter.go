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
	// mostHeld bounds the changes that wait for a burst to end.
	mostHeld = 1 << 18
)

// markChatter marks one link's bursts among some changes. It returns the first change that those to come could add to one.
func markChatter(changes []Change, link int, l *Link, before engine.Levels) (open int) {
	wired := l.wired()
	controls := wired &^ l.vocabulary.Data &^ l.vocabulary.Optional
	n := bits.OnesCount64(controls)
	var own []int // Indexes into changes.
	var flips []uint64
	for i, c := range changes {
		if c.Link == link {
			own, flips = append(own, i), append(flips, (c.Levels.Ones^before.Ones)&^(c.Levels.Unknown|before.Unknown))
			before = c.Levels
		}
	}
	together := func(k int) bool {
		return bits.OnesCount64(flips[k]&controls) >= max(3, 3*n/4) && 4*bits.OnesCount64(flips[k]) >= 3*bits.OnesCount64(wired)
	}
	isSeed := func(k int) bool { return flips[k]&l.Family.Capture.Seldom != 0 || together(k) }
	at := func(k int) engine.Time { return changes[own[k]].At }

	open = max(len(changes)-2*burstChanges, 0)
	for first := 0; first < len(own); first++ {
		if flips[first]&controls == 0 || !isSeed(first) {
			continue
		}
		last, seeds, jointMoves := first, 0, 0
		for k := first; k < len(own) && k-last <= burstChanges && at(k)-at(last) <= burstTime; k++ {
			if isSeed(k) {
				last, seeds = k, seeds+1
			}
			if together(k) {
				jointMoves++
			}
		}
		if len(changes)-own[last] <= 2*burstChanges {
			open = min(open, own[max(first-burstChanges, 0)])
		}
		// With few lines captured only their moving as one is proof. With most of them, it is that every one is busy.
		isDense := seeds >= 4 && last-first <= 12*seeds
		allBusy := n >= 7 && isDense && busyWires(flips[first:last+1], controls) >= n-1
		if jointMoves >= 3 || allBusy {
			near := 2 * (at(last) - at(first)) / engine.Time(last-first)
			from := first
			followsBurst := func(k int) bool { return at(k)-at(k-1) <= near || changes[own[k-1]].Levels.Ones&wired == 0 }
			for from > 1 && first-from < burstChanges && followsBurst(from) {
				from--
			}
			for end := last + burstChanges; last+1 < min(len(own), end) && at(last+1)-at(last) <= near; {
				last++
			}
			for k := from; k <= last; k++ {
				// The last change leaves the lines at rest, unless it leaves them dead.
				if k < last || changes[own[k]].Levels.Ones&wired == 0 {
					changes[own[k]].Blank = Chatter
				}
			}
		}
		first = last
	}
	return open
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
