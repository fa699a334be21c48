//go:build unix

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/parts"
)

const shippedClients = "../../assets/clients/"

// compileC builds a program with strobe.h and every type's header, as the command prints them.
func compileC(t *testing.T, source string) (program string) {
	t.Helper()
	needTool(t, "cc")
	dir := t.TempDir()
	files := map[string]string{"strobe.h": strobe(t, "", "c-client").stdout, "second.c": "#include \"strobe.h\"\n"}
	for _, name := range parts.Builtin.Names() {
		if o := strobe(t, "", "parts", name, "--c-header"); o.status == 0 {
			files[name+".h"] = o.stdout
			files["second.c"] += "#include \"" + name + ".h\"\n"
		} else if !strings.Contains(o.stderr, "has no registers") {
			t.Errorf("%s: %+v", name, o)
		}
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	program = filepath.Join(dir, "program")
	outputOf(t, exec.Command("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-I", dir, "-o", program, source, filepath.Join(dir, "second.c")))
	return program
}

func TestACDriverPrintsByDMAWithAHandler(t *testing.T) {
	driver := compileC(t, shippedClients+"print_by_dma.c")
	var said string
	o, dir := recorded(t, plainPrinter, "--qtest", func(port string) { said = outputOf(t, exec.Command(driver), "STROBE_QTEST="+port) })
	if got := contentOf(t, filepath.Join(dir, "printer.bin")); got != "Hello from C, by DMA and an interrupt\n" || said != "sent, with 0 bytes left\n" {
		t.Errorf("the printer took %q, and the driver said %q", got, said)
	}
	if recording := contentOf(t, filepath.Join(dir, "bench.yaml")); !strings.Contains(recording, "outb(lpt1_ecr, 0x58)") || len(o.records(t)) != 1 {
		t.Errorf("the bridge printed\n%sand recorded\n%s", o.stdout, recording)
	}

	wrongChannel := strings.Replace(plainPrinter, "ecp-port", "ecp-port, dma: 1", 1)
	hangs := func(port string) {
		cmd := exec.Command(driver)
		cmd.Env = []string{"STROBE_QTEST=" + port}
		out, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != 1 {
			t.Errorf("the driver said %s", out)
		}
	}
	for status, flags := range [][]string{{"--qtest", "0"}, {"--qtest", "0", "--strict"}} {
		o := bridged(t, wrongChannel, hangs, flags...)
		if o.status != status || !strings.Contains(o.stderr, "lpt1 is on DMA channel 1") || !strings.Contains(o.stdout, `"rule":"stall"`) {
			t.Errorf("%v: the bridge ended %+v", flags, o)
		}
	}
}

func TestCFirmwareReceivesThroughACD1283(t *testing.T) {
	firmware := compileC(t, shippedClients+"cd1283_receive.c")
	var said string
	o, _ := recorded(t, contentOf(t, shippedClients+"cd1283_receive.yaml"), "--qtest", func(port string) {
		said = outputOf(t, exec.Command(firmware), "STROBE_QTEST=127.0.0.1:"+port)
	})
	if said != "received: Hello, firmware!\n" || len(o.records(t)) != 1 {
		t.Errorf("the firmware said %q, and the bridge\n%s", said, o.stdout)
	}
}

func TestThePCTalksToAVerilogEPPCore(t *testing.T) {
	needTool(t, "verilator")
	needTool(t, "g++")
	example, _ := filepath.Abs(shippedClients + "verilog")
	dir := t.TempDir()
	outputOf(t, exec.Command("verilator", "--cc", "--exe", "--build", "--Mdir", dir, "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0",
		example+"/epp_core.v", example+"/harness.cpp"))
	o, _ := recorded(t, contentOf(t, example+"/bench.yaml"), "--pins", func(port string) {
		if out, err := exec.Command(filepath.Join(dir, "Vepp_core"), port).CombinedOutput(); err != nil {
			t.Errorf("the harness: %v %s", err, out)
		}
	})
	if !strings.Contains(o.stdout, "the registers read back") || strings.Contains(o.stdout, `"finding"`) {
		t.Errorf("the bridge printed\n%s", o.stdout)
	}
}
