package main

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/assets"
)

// changeField gives a field a value, as a user does, and waits for the page to come to rest. It gives the milliseconds
// of our own work until the playhead is back where it was, those until the rest, and the longest stretch of that work.
// Last comes the first figure again, by the wall clock.
const changeField = `async ({selector, value}) => {
	const clock = document.getElementById("clock"), field = document.querySelector(selector);
	const before = clock.textContent;
	let caughtUp, waited;
	window.painted = () => {
		if (clock.textContent !== before) return;
		caughtUp ??= work;
		waited ??= performance.now() - start;
	};
	field.value = value;
	window.work = window.longest = 0;
	const start = performance.now();
	timed(() => field.dispatchEvent(new Event(field.type === "range" ? "input" : "change")));
	await rested();
	return [caughtUp ?? work, work, longest, waited ?? performance.now() - start];
}`

// goTo follows a link to a view of the open bench, and gives the page rested, which waits for its last frame.
const goTo = `async view => {
	const host = frames[0].strobeHost, update = host.update;
	window.rested = () => new Promise(resolve => {
		host.update = (sections, busy) => {
			update(sections, busy);
			if (!busy) setTimeout(resolve);
		};
	});
	await strobe.runToEnd();
	showView(view);
	await rested();
	host.update = update;
	return true;
}`

// withSlider is the main example, with a slider for the length of its cable.
func withSlider() string {
	source, _ := assets.Example("ecp-rle-dma")
	return strings.Replace(source, "length: 2m", "length: {param: length}", 1) + "params:\n  length: {default: 2m, min: 1m, max: 9m, step: 1m}\n"
}

// compareEdits changes the length of the main example's cable, which runs the whole bench again.
func compareEdits(scratch string) error {
	pages, err := openPages(scratch, reducedMotion)
	if pages == nil {
		return err
	}
	defer pages.stop()
	printHeading("Milliseconds of our own work after an edit of the main example, where 6 frames are 100")
	for _, b := range pages {
		if err := b.visit(""); err != nil {
			return err
		}
	}
	for _, at := range []string{"850us", "11ms", "22ms"} {
		if err := pages.measureEdit("a setting", `input[name="length"]`, "%dm", at); err != nil {
			return err
		}
	}
	ours := pages[:1] // The first release has no sliders.
	if _, err := eval[bool](ours[0], "text => strobe.load(text).then(() => true)", withSlider()); err != nil {
		return err
	}
	return ours.measureEdit("a slider", `input[type="range"][name="length"]`, "%d", "22ms")
}

// measureEdit gives a field a new value in each round, with the playhead paused at a time.
func (all browsers) measureEdit(name, selector, format, at string) error {
	figures, err := all.inTurn(func(b *browser, round int) ([]float64, error) {
		view := fmt.Sprintf("select=cable&at=%s&speed=%dus", at, 1+round) // The page ignores a link to the address that it has.
		if _, err := eval[bool](b, goTo, view); err != nil {
			return nil, err
		}
		return eval[[]float64](b, changeField, map[string]string{"selector": selector, "value": fmt.Sprintf(format, 3+round)})
	})
	if err != nil {
		return err
	}
	printRow(fmt.Sprintf("%s, to the picture at %s", name, at), figures[0]...)
	printRow("  to the end of the run", figures[1]...)
	printRow("  longest without answering", figures[2]...)
	printRow("  to the picture, by the wall clock", figures[3]...)
	return nil
}
