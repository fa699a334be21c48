package cli

import (
	"cmp"
	"os"
	"os/exec"
	"testing"
)

func TestPyMeasuresDriverOfThe34401A(t *testing.T) {
	python := cmp.Or(os.Getenv("STROBE_PYTHON"), "/usr/bin/python3")
	if err := exec.Command(python, "-c", "from importlib.util import find_spec as f; assert f('pymeasure') and f('pyvisa_py')").Run(); err != nil {
		t.Skipf("%s lacks PyMeasure or pyvisa-py", python)
	}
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
