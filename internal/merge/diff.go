// Package merge compares texts and lists, and joins two sets of changes that were made to one of them.
package merge

import (
	"slices"
	"strings"
)

// maxDiffCells bounds the table that compares two lists. Past it, the items that differ count as one change.
const maxDiffCells = 1 << 20

// Change replaces the items from From up to To with Insert.
type Change[T any] struct {
	From, To int
	Insert   []T
}

// Diff is one change for each run of items that differ, in order. Places are counted in was.
func Diff[T comparable](was, now []T) (changes []Change[T]) {
	whole := trim(0, was, now)
	was, now = was[whole.From:whole.To], whole.Insert
	var i, j int
	for _, same := range append(commonItems(was, now), [2]int{len(was), len(now)}) {
		if same[0] > i || same[1] > j {
			changes = append(changes, Change[T]{whole.From + i, whole.From + same[0], now[j:same[1]]})
		}
		i, j = same[0]+1, same[1]+1
	}
	return changes
}

// DiffText compares two texts line by line, and narrows each change to the code points that differ.
func DiffText(was, now string) (changes []Change[rune]) {
	lines := slices.Collect(strings.Lines(was))
	starts := make([]int, len(lines)+1)
	for i, line := range lines {
		starts[i+1] = starts[i] + len([]rune(line))
	}
	for _, c := range Diff(lines, slices.Collect(strings.Lines(now))) {
		old := strings.Join(lines[c.From:c.To], "")
		changes = append(changes, trim(starts[c.From], []rune(old), []rune(strings.Join(c.Insert, ""))))
	}
	return changes
}

// trim is the smallest single change that turns was, which starts at offset, into now.
func trim[T comparable](offset int, was, now []T) Change[T] {
	for len(was) > 0 && len(now) > 0 && was[0] == now[0] {
		offset, was, now = offset+1, was[1:], now[1:]
	}
	for len(was) > 0 && len(now) > 0 && was[len(was)-1] == now[len(now)-1] {
		was, now = was[:len(was)-1], now[:len(now)-1]
	}
	return Change[T]{offset, offset + len(was), now}
}

// commonItems is a longest common subsequence, as pairs of indexes.
func commonItems[T comparable](a, b []T) (pairs [][2]int) {
	if len(a) == 0 || len(b) > maxDiffCells/len(a) {
		return nil
	}
	width := len(b) + 1
	longest := make([]int32, (len(a)+1)*width) // Of a[i:] and b[j:], at i*width+j.
	for i := range slices.Backward(a) {
		for j := range slices.Backward(b) {
			k := i*width + j
			if a[i] == b[j] {
				longest[k] = longest[k+width+1] + 1
			} else {
				longest[k] = max(longest[k+width], longest[k+1])
			}
		}
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch k := i*width + j; {
		case a[i] == b[j]:
			pairs = append(pairs, [2]int{i, j})
			i, j = i+1, j+1
		case longest[k+width] >= longest[k+1]:
			i++
		default:
			j++
		}
	}
	return pairs
}
