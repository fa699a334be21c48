package strobe

import "github.com/strobe/strobe/internal/analysis/narration"

// Narration describes the latest event at or before a time, as the page does under the bench.
func (r *Run) Narration(at Time) string {
	return narration.Narrator{Bench: r.bench, Run: r.run}.At(min(max(at, 0), r.Now())).Text
}
