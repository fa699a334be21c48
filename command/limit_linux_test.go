package command_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/strobe/strobe/command"
)

const growingList = `version: 1
until: 100h
parts:
  pc:
    type: pc
    script: |
      all = []
      while True:
          all.append("x" * 4000000)
          delay(1000 * MS)
`

func TestAGrowingListIsAbandonedUnderALimitOnAddressSpace(t *testing.T) {
	const child = "STROBE_TEST_IS_THE_COMMAND"
	if os.Getenv(child) != "" {
		os.Args = []string{"strobe", "run", "-"}
		command.Main()
	}
	cmd := exec.Command("sh", "-c", `ulimit -v 6000000 && exec "$0" -test.run "$1"`, os.Args[0], t.Name())
	cmd.Env, cmd.Stdin = append(os.Environ(), child+"=1"), strings.NewReader(growingList)
	out, _ := cmd.CombinedOutput()
	if !strings.Contains(string(out), "abandoned") || strings.Contains(string(out), "Starlark failed") {
		t.Errorf("it says %.400s", out)
	}
}
