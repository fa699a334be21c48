//go:build !js

package web_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
)

// TestTypeScript runs each NAME.test.js under src with Node's test runner. Node 20 cannot import TypeScript, so
// esbuild bundles the tests first.
func TestTypeScript(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		t.Skip("Node.js is not on the PATH")
	}
	_, err = os.Stat("node_modules/@codemirror")
	if err != nil {
		t.Skip("CodeMirror is not installed; `make web/node_modules` installs it")
	}
	tests, err := filepath.Glob("src/*/*.test.js")
	if err != nil || len(tests) == 0 {
		t.Fatalf("no tests were found: %v", err)
	}
	for _, test := range tests {
		t.Run(strings.TrimSuffix(filepath.Base(test), ".test.js"), func(t *testing.T) {
			out, err := exec.CommandContext(t.Context(), node, "--enable-source-maps", bundle(t, test)).CombinedOutput()
			if err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

// bundle writes a test and all that it imports into one file, and returns the file's path.
func bundle(t *testing.T, test string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.mjs")
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{test}, Outfile: path, Write: true,
		Bundle: true, Format: api.FormatESModule, Platform: api.PlatformNode, Sourcemap: api.SourceMapInline,
	})
	if len(result.Errors) > 0 {
		t.Fatal(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}))
	}
	return path
}
