package ecpport_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/ecpport"
)

func TestManualHasEveryDefect(t *testing.T) {
	page := benchtest.ReadFiles(t, "../../docs/parts/ecp-port.md")
	defects, _ := ecpport.Type.Param("defects")
	for _, defect := range defects.Choices {
		if !strings.Contains(page, "| `"+defect+"` |") {
			t.Errorf("the page has no row for the defect %s", defect)
		}
	}
}

func TestManualCoversTheLibrary(t *testing.T) {
	page := benchtest.ReadFiles(t, "../../docs/ieee1284-star.md")
	source := benchtest.ReadFiles(t, "ieee1284.star", "ecp.star")
	for _, def := range regexp.MustCompile(`(?m)^def ([a-z]\w+)(\(.*\)):`).FindAllStringSubmatch(source, -1) {
		internal := def[1] == "enter_ecp" || def[1] == "wait_periph_request"
		if call := def[1] + strings.ReplaceAll(def[2], " = ", "="); !internal && !strings.Contains(page, "`"+call+"`") {
			t.Errorf("the page lacks %s", call)
		}
	}
	_, rest, _ := strings.Cut(page, "```python\n")
	script, _, _ := strings.Cut(rest, "```")
	o := benchtest.Pass(t, withPeer("pc", "", `type: printer, id: "MFG:A;MDL:B;CMD:C;", reply: OK`, ""), "host", script)
	printed(t, "Hello\n")(o)
	if o.Log() != "MFG:A;MDL:B;CMD:C;\nOK\n" {
		t.Errorf("the example logs %q", o.Log())
	}
}
