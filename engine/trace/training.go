package trace

import (
	"math"
	"math/bits"
)

const (
	// maxRound is the most steps in a model's round. A round can be several bytes long, where two clocks beat.
	maxRound = 64
	// fieldSample is how many entries a field is chosen by.
	fieldSample = 96
)

// train starts a new model, from entries that are about to be coded. The model begins as the round of steps that they
// repeat most steadily. It learns other steps as they come.
func (l *learner) train(sample *batch) {
	*l = learner{model: &model{field: chooseField(sample[chunkEntries-fieldSample:])}}
	var hashes [chunkEntries]uint64
	for i := 1; i < len(sample); i++ {
		hashes[i] = l.field.changeOf(sample[i-1], sample[i]).hash()
	}
	start, end := findRound(&hashes)
	l.steps = make([]*step, 0, end-start+stepsPerBlock)
	for i := start; i < end; i++ {
		l.learn(l.field.changeOf(sample[i-1], sample[i]))
	}
	for i, s := range l.steps {
		l.predict(s, l.steps[(i+1)%len(l.steps)])
	}
}

// findRound returns one round of the longest stretch that repeats itself. It is empty if nothing does.
func findRound(hashes *[chunkEntries]uint64) (start, end int) {
	longest := 0
	for round := 1; round <= maxRound && longest < chunkEntries-round; round++ {
		// A longer stretch must hold one of every longest+1 places, so only those are tried.
		for at := 1 + round + longest; at < chunkEntries; at += longest + 1 {
			from, to := at, at
			for to < chunkEntries && hashes[to] == hashes[to-round] {
				to++
			}
			for to > at && from > round+1 && hashes[from-1] == hashes[from-1-round] {
				from--
			}
			if to-from > max(longest, round/2) {
				longest, start, end = to-from, to-round, to
			}
			at = to
		}
	}
	return start, end
}

// chooseField tries a byte, a word and a long word at both ends of each run of changing bits, and no field at all.
func chooseField(sample []Entry) (best field) {
	var changing uint64
	for _, e := range sample {
		changing |= e.Value ^ sample[0].Value
	}
	least := best.cost(sample, math.MaxInt)
	try := func(shift, size int) {
		f := newField(min(max(shift, 0), 64-8*size), size)
		if mostlyChanging := bits.OnesCount64(f.mask&changing) > 4*size; !mostlyChanging {
			return
		}
		if cost := f.cost(sample, least); cost < least {
			best, least = f, cost
		}
	}
	for rest := changing; rest != 0; {
		run := rest &^ (rest + rest&-rest)
		rest &^= run
		for _, size := range [...]int{1, 2, 4} {
			try(bits.TrailingZeros64(run), size)
			try(bits.Len64(run)-8*size, size)
		}
	}
	return best
}

// cost estimates the bytes that sample would take with this field. It stops counting at limit.
func (f field) cost(sample []Entry, limit int) (cost int) {
	const newStepCost = 4
	var seen [1024]bool
	for i := 1; i < len(sample) && cost < limit; i++ {
		c := f.changeOf(sample[i-1], sample[i])
		if slot := c.hash() >> 54; !seen[slot] {
			seen[slot] = true
			cost += newStepCost
		}
		if c.predicted != math.MaxUint64 {
			cost += f.size
		}
	}
	return cost
}
