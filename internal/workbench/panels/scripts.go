package panels

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/workbench/document"
)

// Script is a part's script.
type Script struct {
	Part string `json:"part"`
	Type string `json:"type"`
	Text string `json:"text"`
}

// Scripts lists the script of every part that has one.
func (pn *Panels) Scripts() []Script {
	all := []Script{}
	for _, p := range pn.Doc.Bench.Parts {
		if p.Scripted() {
			all = append(all, Script{p.Name, p.Type.Name, p.Script()})
		}
	}
	return all
}

// Progress is where a script stands at the playhead.
type Progress struct {
	Line    int               `json:"line"` // The line that is running, or has failed.
	Problem *document.Problem `json:"problem,omitempty"`
}

// Progress gives the progress of each script, by the name of its part.
func (pn *Panels) Progress() map[string]Progress {
	all := map[string]Progress{}
	for _, p := range pn.Doc.Bench.Parts {
		if !p.Scripted() {
			continue
		}
		v := pn.Doc.Run.View(p.Name, pn.Player.Shown())
		progress := Progress{Problem: pn.problemIn(p.Name)}
		if state := v.State(firmware.StateColumn).Name; state != "done" && state != "off" {
			progress.Line = int(v.Value(firmware.LineColumn))
		}
		all[p.Name] = progress
	}
	return all
}

// problemIn is the fault, if any, that stops a part's script from compiling or from running to its end.
func (pn *Panels) problemIn(name string) *document.Problem {
	if pn.Doc.Problem != nil {
		if p := document.ProblemOf(pn.Doc.Problem); p.Part == name {
			return &p
		}
		return nil
	}
	findings := pn.Doc.Run.Sim.Journal.Findings
	isScriptError := func(f engine.Finding) bool { return f.Part == name && f.Line > 0 && f.Rule == "script" }
	if i := slices.IndexFunc(findings, isScriptError); i >= 0 {
		return &document.Problem{Message: findings[i].Text, Part: name, ScriptLine: findings[i].Line}
	}
	return nil
}
