package page

import (
	"encoding/json"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/render"
)

type emptyHost struct{}

func (emptyHost) Update(string, bool)            {}
func (emptyHost) TakeFile() (io.ReaderAt, int64) { return strings.NewReader(""), 0 }

type decodedReply struct {
	Problem *document.Problem
	Update  map[string]json.RawMessage
}

func call(t *testing.T, a *App, request string) (r decodedReply) {
	t.Helper()
	err := json.Unmarshal([]byte(a.Call(request)), &r)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func appWith(t *testing.T, example string) *App {
	t.Helper()
	a := New(emptyHost{}, nil)
	source, _ := assets.Example(example)
	r := call(t, a, encode(map[string]string{"do": "load", "text": source}))
	if r.Problem != nil {
		t.Fatal(r.Problem)
	}
	return a
}

func TestOnlyChangedSectionsInViewAreSent(t *testing.T) {
	a := appWith(t, "hello-printer")
	update := call(t, a, `{"do": "select", "part": "lpt1"}`).Update
	if update["subject"] == nil || update["document"] != nil || update["log"] != nil {
		t.Errorf("a selection sends %s", update)
	}
	update = call(t, a, `{"do": "showPanels", "names": ["log"]}`).Update
	if len(update) != 1 || update["log"] == nil {
		t.Errorf("showing the log sends %s", update)
	}
	update = call(t, a, `{"do": "move", "point": {"x": 1, "y": 1}}`).Update
	if update != nil {
		t.Errorf("a move of the pointer sends %s", update)
	}
}

func TestABadRequestIsRefusedWithItsCause(t *testing.T) {
	a := New(emptyHost{}, nil)
	for request, want := range map[string]string{
		`{"do": "fly"}`:                   `unknown command "fly"`,
		`{"do": "zoom", "factor": "big"}`: "factor",
		`{"do": "recorded"}`:              "nothing is being recorded",
		`{"do": `:                         "JSON",
	} {
		problem := call(t, a, request).Problem
		if problem == nil || !strings.Contains(problem.Message, want) {
			t.Errorf("%s gives %v, want %q", request, problem, want)
		}
	}
}

// The generated types say that a list is never null.
func TestNoListReachesThePageAsNull(t *testing.T) {
	found := map[string]bool{}
	for _, a := range []*App{New(emptyHost{}, nil), appWith(t, "hello-printer"), appWith(t, "paper-out")} {
		a.w.Simulate(time.Minute)
		selections := []render.Selection{{}}
		for _, entry := range a.w.Panels.Outline() {
			selections = append(selections, entry.Selection)
		}
		for _, selection := range selections {
			a.w.Selection.Select(selection)
			for _, s := range sectionTable {
				findNilLists(reflect.ValueOf(s.read(a)), s.name, found)
			}
		}
		for _, name := range []string{"catalogue", "examples", "signals"} {
			result, _ := commandTable[name].run(a, []byte("{}"))
			findNilLists(reflect.ValueOf(result), name, found)
		}
	}
	for path := range found {
		t.Errorf("%s is nil: make it empty, or tag it omitempty", path)
	}
}

func findNilLists(v reflect.Value, path string, found map[string]bool) {
	switch v.Kind() {
	case reflect.Pointer:
		findNilLists(v.Elem(), path, found)
	case reflect.Slice, reflect.Map:
		if v.IsNil() {
			found[path] = true
		}
		for _, element := range v.Seq2() {
			findNilLists(element, path, found)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			tag := field.Tag.Get("json")
			leftOut := !field.IsExported() || tag == "-" || strings.Contains(tag, ",omit") && value.IsZero()
			if !leftOut {
				findNilLists(value, path+"."+field.Name, found)
			}
		}
	}
}
