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
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/inquiry"
	"github.com/strobe/strobe/internal/workbench/panels"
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
	Step                     inquiry.Step
	Byte                     explain.Sighting
	Options                  capture.Options
	Panels                   []string
}

type reply struct {
	Result  any               `json:"result,omitempty"`
	Problem *document.Problem `json:"problem,omitempty"`
	Update  json.RawMessage   `json:"update,omitempty"`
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
		problem := document.ProblemOf(err)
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
	w.Pointer.Shift = c.Shift
	if do, ok := map[string]func(){
		"play": w.Player.Play, "pause": w.Player.Pause, "toStart": w.Player.ToStart, "toEnd": w.Player.ToEnd, "cancel": w.Pointer.Cancel, "fit": w.Camera.Fit, "fitWaves": w.Player.FitWaves,
		"escape": w.Escape, "approach": w.Camera.ZoomToSelection, "selectAll": w.Selection.SelectAll, "unmark": w.Waves.Unmark, "dismiss": w.Inquiry.Dismiss, "whyStalled": w.Inquiry.AskWhyStalled,
		"toggle":    func() { w.Selection.Toggle(c.Part) },
		"pinch":     func() { w.Pointer.Pinch(c.Point, c.By, c.Factor) },
		"pageWaves": func() { w.Player.PageWaves(float32(c.Factor)) },
		"row":       func() { w.Waves.StepRow(c.On) },
		"edge":      func() { w.Player.StepEdge(c.On) },
		"mark":      func() { w.Player.Mark(c.On) },
		"hit":       func() { w.Player.SeekBreakpoint(c.On) },
		"visit":     func() { w.Inquiry.Visit(c.Step) },
		"tour":      func() { w.ShowNote(c.N) },
		"list":      func() { w.Transfers.SetLink(c.Link) },
		"transfers": func() { w.Transfers.Step(c.N) },
		"memory":    func() { a.address = c.N },
		"calm":      func() { w.Player.ReducedMotion = c.On },
		"theme":     func() { a.theme = cmp.Or(draw.Themes[c.Name], a.theme) },
		"lock":      func() { a.locked = c.Text; a.setReadOnly() },
		"next":      func() { w.Player.Step(true) },
		"previous":  func() { w.Player.Step(false) },
		"seek":      func() { w.Player.Seek(c.Time) },
		"speed":     func() { w.Player.SetSpeed(c.Time) },
		"zoom":      func() { w.Camera.Zoom(float32(c.Factor)) },
		"zoomWaves": func() { w.Player.ZoomWaves(c.Factor) },
		"resize":    func() { w.Resize(c.Areas) },
		"press":     func() { w.Pointer.Press(c.Point) },
		"move":      func() { w.Pointer.Move(c.Point) },
		"release":   func() { w.Pointer.Release(c.Point) },
		"wheel":     func() { w.Pointer.Wheel(c.Point, c.By) },
		"select":    func() { w.Selection.Select(c.Selection) },
		"follow":    func() { w.Follow(c.Name) },
		"hold":      func() { w.Suspend(c.Text) },
		"rename":    func() { a.name = c.Name },
		"show":      func() { a.panels = c.Panels },
		"unfold":    func() { a.registers = c.Panels },
		"warm":      func() { w.Simulate(4 * finishSlice) },
	}[c.Do]; ok {
		do()
		return nil, nil
	}
	if do, ok := map[string]func() error{
		"undo": w.Doc.Undo, "redo": w.Doc.Redo, "delete": w.Editor.Delete, "why": w.Inquiry.AskWhy, "followPresent": w.Inquiry.FollowPresent,
		"followByte": func() error { return w.Inquiry.FollowByte(c.Byte) },
		"nudge":      func() error { return w.Editor.Nudge(c.By) },
		"paste":      func() error { return w.Editor.Paste(c.Text) },
		"link":       func() error { return w.Editor.Link(c.Name, c.Text) },
		"unlink":     func() error { return w.Editor.Unlink(c.Name) },
		"setSignals": func() error { return w.Waves.SetSignals(c.Text) },
		"setView":    func() error { return w.Show(c.View, c.On) },
		"breakpoint": func() error { return w.Breakpoints.Toggle(c.Text) },
		"find":       func() error { return w.Transfers.Find(c.Text, c.On) },
		"note":       func() error { return w.Editor.AddNote(c.Text) },
		"unnote":     func() error { return w.Editor.RemoveNote(c.N) },
		"record":     func() error { return a.record(c) },
		"grab":       func() error { return w.Pointer.Grab(c.Name) },
		"add":        func() error { return w.Editor.Add(c.Name) },
		"set":        func() error { return w.Editor.Set(c.Selection, c.Name, c.Text) },
		"script":     func() error { return w.Doc.SetScript(c.Part, c.Text) },
		"act":        func() error { return w.Editor.Act(c.Action) },
		"unact":      func() error { return w.Doc.Unact(c.Action) },
		"replace":    func() error { return w.Doc.Replace(c.Text) },
		"restore":    func() error { return w.Doc.Restore(c.Text) },
		"load":       func() error { return a.open(document.Check(c.Text)) },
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
		return a.w.Editor.Copy()
	case "view":
		return a.w.View(), nil
	case "signals":
		return a.w.Waves.Signals(), nil
	case "address":
		return panels.ParseAddress(c.Text)
	case "figure":
		return a.w.Figure(c.Name, c.Text)
	case "recorded":
		text, done := a.recording.Next(finishSlice)
		return map[string]any{"text": text, "done": done}, nil
	case "finish":
		return a.w.Finish(finishSlice)
	case "where":
		if r, ok := a.w.Camera.Where(c.Name); ok {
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
		a.w.Open(document.NewHistory(b))
	}
	return err
}

// record starts a file, whose parts the page then asks for. It gives up any that was under way.
func (a *app) record(c command) error {
	next, err := a.w.Doc.Record(c.Name, c.Build)
	if err == nil {
		if a.recording != nil {
			a.recording.Close()
		}
		a.recording = next
	}
	return err
}
