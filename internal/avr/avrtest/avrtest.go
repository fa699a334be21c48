// Package avrtest builds programs for tests, with Debian's AVR tools. A test is skipped if they are missing.
package avrtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// prelude heads each program that [Compile] is given. It is followed by line 1 of test.c.
const prelude = `#define F_CPU 16000000UL
#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <util/delay.h>
#line 1 "test.c"
`

// Run runs a tool, and returns what it printed.
func Run(t testing.TB, tool string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		t.Skipf("%s is not installed", tool)
	}
	out, err := exec.Command(tool, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, out)
	}
	return string(out)
}

// Write puts a file in a new temporary folder, and returns its path.
func Write(t testing.TB, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Read returns the content of a file.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// Compile returns the ELF file of a C program. It is for the ATmega328P unless the flags name another chip.
func Compile(t testing.TB, source string, flags ...string) []byte {
	t.Helper()
	if !strings.Contains(strings.Join(flags, " "), "-mmcu") {
		flags = append(flags, "-mmcu=atmega328p")
	}
	path := Write(t, "test.c", []byte(prelude+source))
	Run(t, "avr-gcc", append([]string{"-Os", "-g", "-o", path + ".elf", path}, flags...)...)
	return Read(t, path+".elf")
}

// Hex converts an ELF file to Intel HEX.
func Hex(t testing.TB, elf []byte) []byte {
	t.Helper()
	path := Write(t, "test.elf", elf)
	Run(t, "avr-objcopy", "-O", "ihex", path, path+".hex")
	return Read(t, path+".hex")
}

// Sketch returns the ELF file of an Arduino sketch, built for the Uno with Debian's core. Its lines are in DWARF,
// as the Arduino IDE's compiler writes them.
func Sketch(t testing.TB, source string) []byte {
	t.Helper()
	const builder, core = "/usr/share/arduino-builder", "/usr/share/arduino/hardware"
	if _, err := os.Stat(core + "/arduino/avr"); err != nil {
		t.Skip("arduino-core-avr is not installed")
	}
	path, out := Write(t, "sketch/sketch.ino", []byte(source)), t.TempDir()
	Run(t, "arduino-builder", "-compile", "-hardware", core, "-hardware", builder, "-tools", builder, "-fqbn", "arduino:avr:uno",
		"-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ -gdwarf-2", "-prefs", "compiler.c.extra_flags=-gdwarf-2",
		"-prefs", "compiler.c.elf.extra_flags=-gdwarf-2", "-build-path", out, path)
	return Read(t, filepath.Join(out, "sketch.ino.elf"))
}
