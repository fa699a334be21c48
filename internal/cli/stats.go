package cli

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/run"
)

func (j jsonReport) stats(r *run.Run) {
	for _, record := range r.Stats() {
		j.write(record)
	}
}

func (t *textReport) stats(r *run.Run) {
	for _, record := range r.Stats() {
		if link := record.LinkStats; link != nil {
			printf(t.out, "%s: %s of payload in %s on the wires, at %s bytes a second\n", link.Link,
				spell.Plural(int(link.PayloadBytes), "byte"), spell.Count(int(link.WireBytes)), spell.Count(int(link.BytesPerSecond)))
			continue
		}
		usage, _ := r.Usage(record.Part)
		t.usage(record.Part, usage)
	}
	printf(t.out, "\n")
}

func (t *textReport) usage(name string, u processor.Usage) {
	total := u.Times.Total()
	printf(t.out, "%s: %s and %s in %v\n", name,
		spell.Plural(int(u.Cycles), "bus cycle"), spell.Plural(int(u.Interrupts), "interrupt"), total.Rounded())
	for _, a := range processor.Activities {
		percent := 100 * float64(u.Times[a]) / float64(max(total, engine.Nanosecond))
		printf(t.out, "  %-8v %12v %5.1f%%\n", a, u.Times[a].Rounded(), percent)
	}
	if u.Interrupts > 0 {
		printf(t.out, "  latency: least %v, mean %v, most %v\n", u.Latency.Least.Rounded(), u.MeanLatency().Rounded(), u.Latency.Most.Rounded())
	}
}
