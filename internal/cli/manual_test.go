//go:build unix

package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/manual"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/web"
)

// docs/writing.md states the rules that this file holds the manual to.

var (
	textTools = strings.Fields("cat cmp cp cut diff echo grep head ls mkdir printf sort tail wc")
	shellWord = regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s|&;<>'"])+|[|&;]+|\d?[<>]+&?`)
	// outside finds what could reach beyond the folder that a block runs in.
	outside = regexp.MustCompile("://|[$`]|^[/~]|\\.\\./")
)

// simpleCommands splits a line into its commands' words, without redirections.
func simpleCommands(line string) (commands [][]string, contained bool) {
	commands, contained = [][]string{nil}, true
	words := shellWord.FindAllString(line, -1)
	for i, word := range words {
		if strings.HasPrefix(word, "#") {
			break
		}
		contained = contained && !outside.MatchString(word) && word != "&"
		redirects := func(i int) bool { return i >= 0 && strings.ContainsAny(words[i], "<>") && len(words[i]) <= 3 }
		if strings.Trim(word, "|&;") == "" {
			commands = append(commands, nil)
		} else if !redirects(i) && !redirects(i-1) {
			last := len(commands) - 1
			commands[last] = append(commands[last], strings.Trim(word, `'"`))
		}
	}
	return slices.DeleteFunc(commands, func(words []string) bool { return words == nil }), contained
}

// transcript separates a block's commands from what they are said to print.
func transcript(l manual.Listing) (lines []string, output string) {
	for line := range strings.Lines(strings.ReplaceAll(l.Text, "\\\n", "")) {
		if command, prompted := strings.CutPrefix(line, "$ "); prompted || l.Language != "console" {
			lines = append(lines, command)
		} else {
			output += line
		}
	}
	return lines, output
}

// checkUsage does all that the command would before it starts its work.
func checkUsage(args []string) error {
	root := rootCommand(parts.Builtin)
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	cmd, rest, err := root.Find(args)
	if err != nil {
		return err
	}
	cmd.InitDefaultHelpFlag()
	if err := cmd.ParseFlags(rest); err != nil || cmd.Flags().Changed("help") {
		return err
	}
	return cmd.ValidateArgs(cmd.Flags().Args())
}

// shell is a folder in which this test's binary is the command.
type shell struct{ dir string }

func newShell(t *testing.T) shell {
	s := shell{t.TempDir()}
	self, err := os.Executable()
	example, _ := assets.Example("hello-printer")
	bin := filepath.Join(s.dir, "bin")
	if err := errors.Join(err, os.Mkdir(bin, 0o777), os.Symlink(self, filepath.Join(bin, "strobe")), s.save("bench.yaml", example)); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s shell) save(name, text string) error {
	return os.WriteFile(filepath.Join(s.dir, filepath.Base(name)), []byte(text), 0o666)
}

// try checks a block's usage, and runs it if it can. It returns why it could not.
func (s shell) try(t *testing.T, l manual.Listing) (whyNotRun string, err error) {
	lines, want := transcript(l)
	for _, line := range lines {
		commands, contained := simpleCommands(line)
		if !contained {
			whyNotRun = "it reaches outside its folder"
		}
		for _, words := range commands {
			if words[0] != "strobe" && words[0] != "bin/strobe" {
				if !slices.Contains(textTools, words[0]) {
					whyNotRun = "it uses " + words[0]
				}
				continue
			}
			if err := checkUsage(words[1:]); err != nil {
				return "", fmt.Errorf("%s: %w", strings.Join(words, " "), err)
			}
			if slices.Contains(words, "serve") || slices.Contains(words, "bridge") {
				whyNotRun = "it starts a server"
			} else if _, err := web.Page(t.Context(), nil); err != nil && (slices.Contains(words, "export") || slices.Contains(words, "manual")) {
				whyNotRun = err.Error()
			}
		}
	}
	if l.Sketch() {
		whyNotRun = "it is a sketch"
	}
	if whyNotRun != "" {
		return whyNotRun, nil
	}
	return "", s.run(t, l, lines, want)
}

func (s shell) run(t *testing.T, l manual.Listing, lines []string, want string) error {
	if l.Fails() {
		lines[len(lines)-1] = "set +e\n" + lines[len(lines)-1] + "test $? != 0\n"
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", strings.Join(lines, ""))
	cmd.Dir = s.dir
	cmd.Env = append(os.Environ(), asCommand+"=1", "PATH="+filepath.Join(s.dir, "bin")+":"+os.Getenv("PATH"))
	got, err := cmd.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w; mark the block `fails` or `sketch` if it is one\n%s", err, got)
	}
	pattern := strings.NewReplacer("\n…\n", `\n(?s:.*)`, "…", ".*").Replace(regexp.QuoteMeta("\n" + squeeze(want)))
	if l.Language == "console" && !regexp.MustCompile("^"+pattern+"$").MatchString("\n"+squeeze(string(got))) {
		return fmt.Errorf("it prints:\n%s", got)
	}
	return nil
}

// squeeze leaves out blank lines, and the spaces that line columns up.
func squeeze(text string) (squeezed string) {
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 {
			squeezed += strings.Join(words, " ") + "\n"
		}
	}
	return squeezed
}

func TestManualCommandsWork(t *testing.T) {
	repository, pages := os.DirFS("../.."), []string{"README.md"}
	for _, pattern := range []string{"docs/*.md", "docs/*/*.md"} {
		found, _ := fs.Glob(repository, pattern) // The pattern is valid.
		pages = append(pages, found...)
	}
	ran := 0
	for _, page := range pages {
		source, err := fs.ReadFile(repository, page)
		if err != nil {
			t.Fatal(err)
		}
		s := newShell(t)
		for _, l := range manual.Listings(source) {
			var whyNotRun string
			if l.Title() != "" {
				err = s.save(l.Title(), l.Text)
			} else if slices.Contains([]string{"sh", "bash", "shell", "console"}, l.Language) {
				if whyNotRun, err = s.try(t, l); whyNotRun == "" {
					ran++
				}
				t.Logf("%s:%d: %s", page, l.Line, cmp.Or(whyNotRun, "run"))
			}
			if err != nil {
				t.Errorf("%s:%d: %v", page, l.Line, err)
				err = nil
			}
		}
	}
	if ran < 5 {
		t.Errorf("only %d blocks were run", ran)
	}
}

func TestManualCommandsThatAreWrongAreCaught(t *testing.T) {
	for _, block := range []string{
		"sh\nstrobe serve --adr :1 &", "sh\nstrobe rnu bench.yaml | less", "sh\nstrobe run missing.yaml", "sh fails\nstrobe run bench.yaml",
		"console\n$ strobe run bench.yaml\n…\nstalled at …", "sh sketch\nstrobe run a b",
	} {
		if _, err := newShell(t).try(t, manual.Listings([]byte("```" + block + "\n```\n"))[0]); err == nil {
			t.Errorf("this passed:\n%s", block)
		}
	}
}

func TestCompletionOffersExamplesAndTypes(t *testing.T) {
	for typed, want := range map[string]string{"run ecp-rl": "ecp-rle-dma\n:0\n", "run main": ":0\n", "parts cd": "cd1283\n:4\n"} {
		if o := strobe(t, "", strings.Fields("__complete "+typed)...); o.stdout != want {
			t.Errorf("%s: %q", typed, o.stdout)
		}
	}
}
