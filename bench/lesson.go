package bench

import (
	"cmp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/parts/part"
)

const lessonKey = "lesson"

// Lesson is the prose that makes a bench with parameters and checks a lesson. It has no bearing on the run.
type Lesson struct {
	ID   string `json:"id"` // What a reader's progress is kept under.
	Text string `json:"text"`
	Try  string `json:"try"`
	Task string `json:"task"`
	Hint string `json:"hint"`
	// Compare names a parameter whose values play side by side. Plot is a measure to plot against the parameter Against.
	Compare string `json:"compare"`
	Plot    string `json:"plot"`
	Against string `json:"against"`
	// Solution is the edit that passes the checks, if the author gives one.
	Solution []Op `json:"-"`
}

func (p *parser) lesson(top *yaml.Node) error {
	n := child(top, lessonKey)
	if isNull(n) {
		return nil
	}
	if err := fields(n, lessonKey, "text", "try", "task", "hint", "id", "compare", "plot", "against", "solution"); err != nil {
		return err
	}
	paramName := func(value string) (string, error) {
		param, err := p.b.FindParam(value)
		if err != nil {
			return "", err
		}
		return param.Name, nil
	}
	measureName := func(value string) (string, error) {
		m, err := p.b.FindMeasure(value)
		return m.String(), err
	}
	l := &Lesson{}
	p.b.Lesson = l
	return firstError(
		scalar(n, "id", "lesson.id", &l.ID, shortText),
		scalar(n, "text", "lesson.text", &l.Text, verbatim),
		scalar(n, "try", "lesson.try", &l.Try, verbatim),
		scalar(n, "task", "lesson.task", &l.Task, verbatim),
		scalar(n, "hint", "lesson.hint", &l.Hint, verbatim),
		scalar(n, "compare", "lesson.compare", &l.Compare, paramName),
		scalar(n, "plot", "lesson.plot", &l.Plot, measureName),
		scalar(n, "against", "lesson.against", &l.Against, paramName),
		p.solution(child(n, "solution")),
	)
}

func (p *parser) solution(n *yaml.Node) error {
	if isNull(n) {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		return errorAt(n, "lesson.solution must give values to parameters and settings, such as {threshold: 14}")
	}
	for i, value := range values(n) {
		name := n.Content[2*i]
		if value.Kind != yaml.ScalarNode {
			return errorAt(value, "lesson.solution: %s must be a single value", name.Value)
		}
		op, err := p.b.solutionOp(name.Value, value.Value)
		if err != nil {
			return errorAt(name, "lesson.solution: %v", err)
		}
		setting := op.Part + op.Link + "." + cmp.Or(op.Key, part.ParamScript)
		if op.Kind != OpParam && p.b.Locked(setting) {
			return errorAt(name, "lesson.solution: %s is locked, so no reader could change it; add it to editable", setting)
		}
		p.b.Lesson.Solution = append(p.b.Lesson.Solution, op)
	}
	return nil
}

// solutionOp is [Bench.Assign], which here may also replace a script.
func (b *Bench) solutionOp(name, value string) (Op, error) {
	owner, setting, _ := strings.Cut(name, ".")
	if !strings.EqualFold(setting, part.ParamScript) {
		return b.Assign(Assignment{name, value})
	}
	scripted, err := b.findPart(owner)
	if err != nil {
		return Op{}, err
	}
	return Splice(scripted.Name, scripted.Script(), value), nil
}

func lessonSchema() schema {
	text := schema{"type": "string"}
	return record([]string{}, schema{
		"id":      text.describe("What a reader's progress is kept under."),
		"text":    text.describe("What the lesson explains. A blank line starts a paragraph."),
		"try":     text.describe("Something to try, shown over the parameters."),
		"task":    text.describe("The exercise, shown over the checks."),
		"hint":    text.describe("Shown when the reader asks for it."),
		"compare": text.describe("A parameter whose values play side by side."),
		"plot":    text.describe("A measure to plot."),
		"against": text.describe("The parameter that it is plotted against."),
		"solution": schema{"type": "object", "additionalProperties": schema{"type": []string{"string", "number", "boolean"}}}.
			describe("Values for parameters, settings and scripts that pass the checks."),
	}).describe("Prose that makes the bench a lesson.")
}
