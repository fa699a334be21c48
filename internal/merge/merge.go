package merge

import (
	"cmp"
	"slices"
)

// Lists makes both sides' changes to base. All that either side inserted is kept, and once if both inserted it.
func Lists[T comparable](base, mine, theirs []T) []T {
	insertedByThem := map[T]int{}
	theirChanges := Diff(base, theirs)
	for _, c := range theirChanges {
		for _, item := range c.Insert {
			insertedByThem[item]++
		}
	}
	myChanges := Diff(base, mine)
	for i, c := range myChanges {
		myChanges[i].Insert = slices.DeleteFunc(slices.Clone(c.Insert), func(item T) bool {
			insertedByThem[item]--
			return insertedByThem[item] >= 0
		})
	}
	merged, _ := apply(base, myChanges, theirChanges)
	return merged
}

// Text makes both sides' changes to base. Where they replace the same letters both new texts are kept, and clash is set.
func Text(base, mine, theirs string) (merged string, clash bool) {
	letters, clash := apply([]rune(base), DiffText(base, mine), DiffText(base, theirs))
	return string(letters), clash
}

// apply makes two lists of changes to base. Where both insert at one place, theirs comes first.
func apply[T comparable](base []T, mine, theirs []Change[T]) (merged []T, clash bool) {
	changes := slices.Concat(theirs, mine)
	slices.SortStableFunc(changes, func(a, b Change[T]) int { return cmp.Compare(a.From, b.From) })
	changes = slices.CompactFunc(changes, func(a, b Change[T]) bool {
		return a.From == b.From && a.To == b.To && slices.Equal(a.Insert, b.Insert)
	})
	done := 0
	for _, c := range changes {
		if c.From >= done {
			merged = append(merged, base[done:c.From]...)
		} else if c.To > c.From {
			clash = true
		}
		merged = append(merged, c.Insert...)
		done = max(done, c.To)
	}
	return append(merged, base[done:]...), clash
}
