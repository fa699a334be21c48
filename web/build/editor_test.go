//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOnlyAnOrdinaryBuildWithoutNPMGetsThePlainEditor(t *testing.T) {
	const failingNPM = "#!/bin/sh\necho the registry is down\nexit 1\n"
	for _, c := range []struct {
		name, npm string
		release   bool
		wantError string
	}{
		{"no npm", "", false, ""},
		{"no npm for a release", "", true, "npm is not on the PATH"},
		{"npm fails", failingNPM, false, "the registry is down"},
		{"npm fails for a release", failingNPM, true, "the registry is down"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir("../..")
			home := t.TempDir()
			for _, variable := range []string{"PATH", "HOME", "XDG_CACHE_HOME"} {
				t.Setenv(variable, home)
			}
			if c.npm != "" {
				err := os.WriteFile(filepath.Join(home, "npm"), []byte(c.npm), 0o700)
				if err != nil {
					t.Fatal(err)
				}
			}
			*release = c.release
			defer func() { *release = false }()

			made, err := editor()
			switch {
			case c.wantError == "":
				if err != nil || string(made[editorChunk]) != "export {};\n" {
					t.Errorf("got the chunk %q and the error %v, want an empty chunk", made[editorChunk], err)
				}
			case err == nil || !strings.Contains(err.Error(), c.wantError):
				t.Errorf("got the error %v, want %q", err, c.wantError)
			}
		})
	}
}
