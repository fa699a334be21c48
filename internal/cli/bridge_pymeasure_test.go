//go:build !js

package cli

import (
	"cmp"
	"os"
	"os/exec"
	"testing"
)

// pyMeasurePython returns an interpreter that has PyMeasure 0.15, or skips the test. STROBE_PYTHON names one, if
// Debian's does not find PyMeasure on PYTHONPATH.
func pyMeasurePython(t *testing.T) string {
	t.Helper()
	const probe = "from importlib.util import find_spec as f; assert f('pymeasure') and f('pyvisa_py') and f('serial')"
	python := cmp.Or(os.Getenv("STROBE_PYTHON"), "/usr/bin/python3")
	if err := exec.Command(python, "-c", probe).Run(); err != nil {
		t.Skipf("%s lacks PyMeasure, pyvisa-py or pyserial", python)
	}
	return python
}

func TestPyMeasureQueriesTheMultimeter(t *testing.T) {
	python := pyMeasurePython(t)
	var said string
	o, _ := recorded(t, `version: 1
parts:
  ctl: {type: gpib-controller}
  dmm: {type: multimeter, id: "Acme,Meter,7,1.0", volts: -0.125}
links: {gpib: {ends: [ctl.port, dmm.port]}}`, "--prologix", func(port string) {
		said = outputOf(t, exec.Command(python, "-B", clients+"prologix/client.py", port, "22"))
	})
	if said != "Acme,Meter,7,1.0\n-1.25000000E-01\n" || len(o.records(t)) != 1 {
		t.Errorf("PyMeasure printed %q, and the bridge\n%s", said, o.stdout)
	}
}

func TestPyMeasuresDriverOfThe34401A(t *testing.T) {
	python := pyMeasurePython(t)
	var said string
	recorded(t, `version: 1
parts: {ctl: {type: gpib-controller}, dmm: {type: multimeter, volts: 1.5}}
links: {gpib: {ends: [ctl.port, dmm.port]}}`, "--prologix", func(port string) {
		said = outputOf(t, exec.Command(python, "-B", clients+"prologix/hp34401a.py", port))
	})
	if said != "45 []\n" {
		t.Errorf("the driver's trial printed:\n%s", said)
	}
}
