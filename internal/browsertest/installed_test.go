//go:build unix

package browsertest

import (
	"bufio"
	"encoding/json"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
)

var installed = flag.Bool("installed", false, "try the binary in dist, and one from go install; see make test-install")

// home is a folder outside the checkout, with a binary named strobe in it.
type home struct {
	*testing.T
	dir string
	env []string
}

func newHome(t *testing.T) *home {
	if !*installed {
		t.Skip("it takes minutes; run make test-install")
	}
	chromium(t)
	return &home{T: t, dir: t.TempDir()}
}

func (h *home) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(h.Context(), name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = h.dir, append(os.Environ(), h.env...), h.Output()
	return cmd
}

func (h *home) run(name string, args ...string) string {
	h.Helper()
	out, err := h.command(name, args...).Output()
	if err != nil {
		h.Fatalf("%s %v: %v", name, args, err)
	}
	return strings.TrimSpace(string(out))
}

func checkout() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

func TestInstalledFromDist(t *testing.T) {
	h, name := newHome(t), "strobe-"+runtime.GOOS+"-"+runtime.GOARCH
	if _, err := os.Stat(filepath.Join(checkout(), "dist", name)); err != nil {
		t.Fatalf("run make dist TARGETS=%s/%s first: %v", runtime.GOOS, runtime.GOARCH, err)
	}
	h.run("cp", filepath.Join(checkout(), "dist", name), "strobe")
	h.env = []string{"PATH=" + h.dir, "HOME=" + h.dir, "XDG_CACHE_HOME="} // It has no Go to fall back on.
	h.playsEverywhere()
}

func TestInstalledByGo(t *testing.T) {
	const module = "github.com/strobe/strobe"
	h := newHome(t)
	// A commit that no branch has yet can be fetched once it is a repository's own main.
	h.run("git", "init", "-q", "--bare", "-b", "main", "origin")
	h.run("git", "-C", checkout(), "push", "-q", filepath.Join(h.dir, "origin"), "HEAD:refs/heads/main")
	commit := h.run("git", "-C", "origin", "rev-parse", "main")
	// As docs/install.md has it. Go's caches are the usual ones, and Strobe's is new.
	h.env = []string{
		"GOPRIVATE=" + module, "GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + h.dir + "/origin.insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
		"GOBIN=" + h.dir,
	}
	h.run("go", "install", module+"/cmd/strobe@"+commit)
	h.run("rm", "-rf", "origin")
	h.env = []string{"GOCACHE=" + h.run("go", "env", "GOCACHE"), "XDG_CACHE_HOME=" + filepath.Join(h.dir, "cache")}
	h.playsEverywhere()
}

// playsEverywhere checks the main example's hash in the page, in an export, and in the manual both served and static.
func (h *home) playsEverywhere() {
	lines := strings.Split(h.run("./strobe", "run", assets.FirstExample, "--json"), "\n")
	var native struct{ Hash string }
	if err := json.Unmarshal([]byte(lines[len(lines)-1]), &native); err != nil || native.Hash == "" {
		h.Fatalf("the run ends with %s (%v)", lines[len(lines)-1], err)
	}
	serve := h.command("./strobe", "serve", "--addr", "127.0.0.1:0", "--data", "data")
	stdout, _ := serve.StdoutPipe() // It fails only if it is called twice.
	if err := serve.Start(); err != nil {
		h.Fatal(err)
	}
	h.Cleanup(func() { _ = serve.Wait() }) // The test's context has ended it.
	url, err := bufio.NewReader(stdout).ReadString('\n')
	url = strings.TrimSpace(url)
	if err != nil {
		h.Fatal("the server did not start")
	}
	h.run("./strobe", "export", assets.FirstExample, "--out", "www/export")
	h.run("./strobe", "manual", "--out", "www/manual")
	files := httptest.NewServer(http.FileServer(http.Dir(filepath.Join(h.dir, "www"))))
	defer files.Close()

	b := open(h.T, url)
	check := func(where, hash string) {
		h.Logf("%s: %s", where, hash)
		if hash != native.Hash {
			h.Errorf("%s gives %s, and the command %s", where, hash, native.Hash)
		}
	}
	check("the page", b.runToEnd().Hash)
	for _, page := range []string{url + "manual/", files.URL + "/export/", files.URL + "/manual/"} {
		b.read(page)
		check(page, b.value(`document.querySelector("strobe-bench").runToEnd().then(end => end.hash)`))
	}
}
