package main

import (
	"encoding/base64"
	"fmt"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/evanw/esbuild/pkg/api"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/internal/avr/program"
	"github.com/strobe/strobe/run"
)

const (
	avrCycles     = avr.Hertz / 4
	avr8jsPackage = "avr8js@0.21.1"
)

// avrPage runs avr8js as its own demo does, with the three timers, the ports and the USART attached.
const avrPage = `import * as avr from "avr8js";
window.runAvr8js = (flash, cycles) => {
	const words = new Uint16Array(0x4000);
	new Uint8Array(words.buffer).set(flash);
	const cpu = new avr.CPU(words, 2048);
	for (const config of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) new avr.AVRTimer(cpu, config);
	new avr.AVRUSART(cpu, avr.usart0Config, 16e6);
	let changes = 0;
	new avr.AVRIOPort(cpu, avr.portBConfig).addListener(() => changes++);
	while (cpu.cycles < cycles) {
		avr.avrInstruction(cpu);
		cpu.tick();
	}
	return changes;
};
const go = new Go();
window.ready = WebAssembly.instantiateStreaming(fetch("avr.wasm"), go.importObject).then(({instance}) => void go.run(instance));`

// avrRun is how long a core took, and how often it moved the pin.
type avrRun struct {
	Seconds float64 `json:"seconds"`
	Changes int     `json:"changes"`
}

type avrCore struct {
	name string
	run  func(hex, flash []byte) (avrRun, error)
}

func compareAVR(scratch string) error {
	for _, tool := range []string{"avr-gcc", "gcc", "chromium", "npm"} {
		if _, err := exec.LookPath(tool); err != nil {
			log.Printf("the AVR cores are left out: %s is not installed", tool)
			return nil
		}
	}
	simavr := filepath.Join(scratch, "simavr")
	if _, _, err := timed("gcc", "-O2", "-o", simavr, "internal/avr/testdata/simavr.c", "-lsimavr"); err != nil {
		log.Print("the AVR cores are left out: libsimavr-dev is not installed")
		return nil
	}
	b, err := openAVRPage(filepath.Join(scratch, "avr"))
	if err != nil {
		return err
	}
	defer b.stop()
	cores := []avrCore{
		{"Strobe's core", runCore}, {"simavr", runSimavr(simavr)},
		{"Strobe's core in Chromium", b.runAVR("runAVR")}, {"avr8js in Chromium", b.runAVR("runAvr8js")},
		{"a whole bench, with the pin on a GPIB", runUno},
	}
	for _, job := range [][2]string{{"computes", "-DCOMPUTE"}, {"toggles a pin", "-DTOGGLE"}} {
		hex, err := buildAVRProgram(scratch, job[1])
		if err != nil {
			return err
		}
		fmt.Printf("An ATmega328P program that %s, in millions of cycles a second:\n", job[0])
		if err := raceAVR(cores, hex); err != nil {
			return err
		}
	}
	return nil
}

func buildAVRProgram(scratch, define string) (hex []byte, err error) {
	elf := filepath.Join(scratch, "avr.elf")
	if _, _, err := timed("avr-gcc", "-mmcu=atmega328p", "-Os", define, "-o", elf, "tools/speed/peer/avr.c"); err != nil {
		return nil, err
	}
	if _, _, err := timed("avr-objcopy", "-O", "ihex", elf, elf+".hex"); err != nil {
		return nil, err
	}
	return os.ReadFile(elf + ".hex")
}

func raceAVR(cores []avrCore, hex []byte) error {
	p, err := program.Read(hex)
	if err != nil {
		return err
	}
	speeds := make([][]float64, len(cores))
	for range rounds {
		var first avrRun
		for i, core := range cores {
			got, err := core.run(hex, p.Flash)
			if err != nil {
				return fmt.Errorf("%s: %w", core.name, err)
			}
			if i == 0 {
				first = got
			}
			if difference := got.Changes - first.Changes; max(difference, -difference) > 2 { // They count setting DDRB differently.
				return fmt.Errorf("%s moved the pin %d times, and %s %d times", core.name, got.Changes, cores[0].name, first.Changes)
			}
			speeds[i] = append(speeds[i], avrCycles/got.Seconds/1e6)
		}
	}
	for i, core := range cores {
		fmt.Printf("  %-40s %7.1f\n", core.name, median(speeds[i]))
	}
	fmt.Printf("  Strobe to simavr: %.2f (target 1). In Chromium, to avr8js: %.2f (target 0.5)\n",
		median(speeds[0])/median(speeds[1]), median(speeds[2])/median(speeds[3]))
	return nil
}

func runCore(_, flash []byte) (result avrRun, err error) {
	chip := avr.New(flash, nil, 0, 0)
	chip.OnEvent = func(avr.Event) { result.Changes++ }
	chip.PowerOn(0)
	start := cpuSeconds()
	chip.Run(avrCycles)
	result.Seconds = cpuSeconds() - start
	return result, nil
}

func runSimavr(path string) func(_, flash []byte) (avrRun, error) {
	return func(_, flash []byte) (result avrRun, err error) {
		if err := os.WriteFile(path+".flash", flash, 0o666); err != nil {
			return result, err
		}
		out, _, err := timed(path, "time", path+".flash", fmt.Sprint(avrCycles))
		if err == nil {
			_, err = fmt.Sscan(string(out), &result.Seconds, &result.Changes)
		}
		return result, err
	}
}

// runUno includes the engine, the trace and the rule checker.
func runUno(hex, _ []byte) (avrRun, error) {
	b, err := bench.Parse(fmt.Sprintf(`version: 1
until: 250ms
files: {program: {base64: %s}}
parts: {uno: {type: arduino-uno, firmware: program, wiring: {DIO1: D13}}, dmm: {type: multimeter}}
links: {gpib: {ends: [uno.port, dmm.port]}}
actions: [{at: 250ms, part: uno, do: power-on}]
`, base64.StdEncoding.EncodeToString(hex)))
	if err != nil {
		return avrRun{}, err
	}
	r, err := run.Start(b, run.Options{})
	if err != nil {
		return avrRun{}, err
	}
	defer r.Close()
	start := cpuSeconds()
	r.Finish()
	return avrRun{cpuSeconds() - start, r.Sim.Trace.Column("uno", "pins").Len()}, nil
}

// openAVRPage builds a page with both cores in a folder, and opens it.
func openAVRPage(folder string) (*browser, error) {
	if _, _, err := timed("npm", "install", "--silent", "--ignore-scripts", "--prefix", folder, avr8jsPackage); err != nil {
		return nil, err
	}
	if _, _, err := timed("env", "GOOS=js", "GOARCH=wasm", "go", "build", "-o", filepath.Join(folder, "avr.wasm"), "./tools/speed/avrwasm"); err != nil {
		return nil, err
	}
	root, _, err := timed("go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	glue, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "lib/wasm/wasm_exec.js"))
	if err != nil {
		return nil, err
	}
	bundle := api.Build(api.BuildOptions{Stdin: &api.StdinOptions{Contents: avrPage, ResolveDir: folder}, Bundle: true})
	if len(bundle.Errors) > 0 {
		return nil, fmt.Errorf("bundling avr8js: %s", bundle.Errors[0].Text)
	}
	html := fmt.Appendf(nil, "<!doctype html><script>%s</script><script>%s</script>", glue, bundle.OutputFiles[0].Contents)
	if err := os.WriteFile(filepath.Join(folder, "index.html"), html, 0o666); err != nil {
		return nil, err
	}
	b, err := startBrowser(http.FileServer(http.Dir(folder)))
	if err != nil {
		return nil, err
	}
	if err := chromedp.Do(b.ctx, chromedp.Navigate(b.url)); err != nil {
		b.stop()
		return nil, err
	}
	return b, nil
}

// runAVR times one of the page's two functions.
func (b *browser) runAVR(function string) func(_, flash []byte) (avrRun, error) {
	return func(_, flash []byte) (avrRun, error) {
		return eval[avrRun](b, fmt.Sprintf(`async encoded => {
			await ready;
			const flash = Uint8Array.from(atob(encoded), c => c.charCodeAt(0));
			const start = performance.now();
			const changes = %s(flash, %d);
			return {changes, seconds: (performance.now() - start) / 1000};
		}`, function, avrCycles), flash)
	}
}
