//go:build js

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/render"
)

// finishSlice is how long the page goes unanswered while it runs a bench to its end.
const finishSlice = 50 * time.Millisecond

// command is one call from the page. Do says which of the other fields it uses; web/src/types.ts spells that out.
type command struct {
	Do string
	render.Selection
	Name, Text, Saved, Build string
	Point, By                draw.Point
	Time                     engine.Time `json:",string"`
	Factor                   float64
	N                        int
	Shift, On                bool
	Action                   bench.Action
	Areas                    workbench.Areas
	View                     workbench.View
	Step                     workbench.Step
	Byte                     explain.Sighting
	Options                  capture.Options
	Panels                   []string
}

type reply struct {
	Result  any                `json:"result,omitempty"`
	Problem *workbench.Problem `json:"problem,omitempty"`
	Update  json.RawMessage    `json:"update,omitempty"`
}

func (a *app) call(request string) string {
	a.mu.Lock()
	defer a.mu.Unlock()
	var c command
	var r reply
	err := json.Unmarshal([]byte(request), &c)
	if err == nil {
		r.Result, err = a.perform(c)
	}
	if err != nil {
		problem := workbench.ProblemOf(err)
		r.Problem = &problem
	}
	a.fresh = false
	if !slices.Contains([]string{"move", "wheel", "pinch", "where"}, c.Do) { // Those come in floods, and can wait for the frame.
		r.Update = json.RawMessage(a.changes(true))
	}
	return encode(r)
}

func (a *app) perform(c command) (any, error) {
	w := a.w
	w.Shift = c.Shift
	if do, ok := map[string]func(){
		"play": w.Play, "pause": w.Pause, "toStart": w.ToStart, "toEnd": w.ToEnd, "cancel": w.Cancel, "fit": w.Fit, "fitWaves": w.FitWaves,
		"escape": w.Escape, "approach": w.Approach, "selectAll": w.SelectAll, "unmark": w.Unmark, "dismiss": w.Dismiss, "whyStalled": w.AskWhyStalled,
		"toggle":    func() { w.Toggle(c.Part) },
		"pinch":     func() { w.Pinch(c.Point, c.By, c.Factor) },
		"pageWaves": func() { w.PageWaves(float32(c.Factor)) },
		"row":       func() { w.StepRow(c.On) },
		"edge":      func() { w.StepEdge(c.On) },
		"mark":      func() { w.Mark(c.On) },
		"hit":       func() { w.SeekBreakpoint(c.On) },
		"visit":     func() { w.Visit(c.Step) },
		"tour":      func() { w.ShowNote(c.N) },
		"list":      func() { w.List(c.Link) },
		"transfers": func() { w.StepTransfers(c.N) },
		"memory":    func() { a.address = c.N },
		"calm":      func() { w.Calm = c.On },
		"theme":     func() { a.theme = cmp.Or(draw.Themes[c.Name], a.theme) },
		"lock":      func() { a.locked = c.Text; a.setReadOnly() },
		"next":      func() { w.Step(true) },
		"previous":  func() { w.Step(false) },
		"seek":      func() { w.Seek(c.Time) },
		"speed":     func() { w.SetSpeed(c.Time) },
		"zoom":      func() { w.Zoom(float32(c.Factor)) },
		"zoomWaves": func() { w.ZoomWaves(c.Factor) },
		"resize":    func() { w.Resize(c.Areas) },
		"press":     func() { w.Press(c.Point) },
		"move":      func() { w.Move(c.Point) },
		"release":   func() { w.Release(c.Point) },
		"wheel":     func() { w.Wheel(c.Point, c.By) },
		"select":    func() { w.Select(c.Selection) },
		"follow":    func() { w.Follow(c.Name) },
		"hold":      func() { w.Hold(c.Text) },
		"rename":    func() { a.name = c.Name },
		"show":      func() { a.panels = c.Panels },
		"unfold":    func() { a.registers = c.Panels },
		"warm":      func() { w.Simulate(4 * finishSlice) },
	}[c.Do]; ok {
		do()
		return nil, nil
	}
	if do, ok := map[string]func() error{
		"undo": w.Undo, "redo": w.Redo, "delete": w.Delete, "why": w.AskWhy, "followPresent": w.FollowPresent,
		"followByte": func() error { return w.FollowByte(c.Byte) },
		"nudge":      func() error { return w.Nudge(c.By) },
		"paste":      func() error { return w.Paste(c.Text) },
		"link":       func() error { return w.Link(c.Name, c.Text) },
		"unlink":     func() error { return w.Unlink(c.Name) },
		"setSignals": func() error { return w.SetSignals(c.Text) },
		"setView":    func() error { return w.Show(c.View, c.On) },
		"breakpoint": func() error { return w.ToggleBreakpoint(c.Text) },
		"find":       func() error { return w.Find(c.Text, c.On) },
		"note":       func() error { return w.AddNote(c.Text) },
		"unnote":     func() error { return w.RemoveNote(c.N) },
		"record":     func() error { return a.record(c) },
		"grab":       func() error { return w.Grab(c.Name) },
		"add":        func() error { return w.Add(c.Name) },
		"set":        func() error { return w.Set(c.Selection, c.Name, c.Text) },
		"script":     func() error { return w.SetScript(c.Part, c.Text) },
		"act":        func() error { return w.Act(c.Action) },
		"unact":      func() error { return w.Unact(c.Action) },
		"replace":    func() error { return w.Replace(c.Text) },
		"restore":    func() error { return w.Restore(c.Text) },
		"load":       func() error { return a.open(workbench.Check(c.Text)) },
		"reopen":     func() error { return a.open(bench.Parse(c.Text)) },
		"join":       func() error { return a.join(c) },
	}[c.Do]; ok {
		return nil, do()
	}
	return a.query(c)
}

func (a *app) query(c command) (any, error) {
	switch c.Do {
	case "catalogue":
		return map[string]any{"parts": parts.DescribeAll(), "examples": bench.Examples(), "first": assets.FirstExample, "empty": bench.Empty}, nil
	case "example":
		if source, ok := assets.Example(c.Name); ok {
			return source, nil
		}
		return nil, spell.Unknown("example", c.Name, assets.Examples())
	case "capture":
		return a.openCapture(c)
	case "copy":
		return a.w.Copy()
	case "view":
		return a.w.View(), nil
	case "signals":
		return a.w.Signals(), nil
	case "address":
		return workbench.ParseAddress(c.Text)
	case "figure":
		return a.w.Figure(c.Name, c.Text)
	case "recorded":
		text, done := a.recording.Next(finishSlice)
		return map[string]any{"text": text, "done": done}, nil
	case "finish":
		return a.w.Finish(finishSlice)
	case "where":
		if r, ok := a.w.Where(c.Name); ok {
			return r, nil
		}
		return nil, fmt.Errorf("the bench has no part, port or link %s", spell.Quote(c.Name))
	}
	return nil, fmt.Errorf("unknown command %s", spell.Quote(c.Do))
}

// open puts a bench on the workbench as the user's own, outside any session.
func (a *app) open(b *bench.Bench, err error) error {
	if err == nil {
		a.leave()
		a.w.Open(workbench.NewHistory(b))
	}
	return err
}

// record starts a file, whose parts the page then asks for. It gives up any that was under way.
func (a *app) record(c command) error {
	next, err := a.w.Record(c.Name, c.Build)
	if err == nil {
		if a.recording != nil {
			a.recording.Close()
		}
		a.recording = next
	}
	return err
}
