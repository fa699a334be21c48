package export

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/poster"
)

const (
	runtimeDir = "strobe"
	benchDir   = "benches"
	// loader is the folder's own embed.js, so that a page finds that file at the same path as on a server.
	loader       = "// Written by strobe export.\nimport \"./" + runtimeDir + "/embed.js\";\n"
	exportMarker = "strobe export"
)

//go:embed index.html
var indexSource string

var index = template.Must(template.New("index").Parse(indexSource))

// Entry is a bench in a folder.
type Entry struct {
	Name string // The stem of the bench's file names.
	// From tells the bench's origin from any other, so that an export replaces only an earlier one of the same bench.
	From string
	// Unnamed is true if Name is only a default, as every session's is.
	Unnamed bool
	*bench.Bench
}

// Heading is the bench's name in the index.
func (e Entry) Heading() string { return cmp.Or(e.Title, e.Name) }

var unsafeInURL = regexp.MustCompile(`[^\pL\pN]+`)

// NameOf makes a name for a bench's files from that of the file that it came from.
func NameOf(file string) string {
	stem := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	return cmp.Or(strings.Trim(unsafeInURL.ReplaceAllString(strings.ToLower(stem), "-"), "-"), "bench")
}

// Folder writes benches, their posters, one runtime and an index.html that plays the first. Benches that were
// exported there before stay, and are listed after these. Folder never overwrites a file that an export did not write, and
// changes the Name of an entry that would overwrite another bench.
func Folder(page fs.FS, dir string, entries []Entry) error {
	sources, err := chooseNames(dir, entries)
	if err != nil {
		return err
	}
	files := map[string][]byte{"embed.js": []byte(loader), sourcesFile: sources}
	for _, e := range entries {
		stem := benchDir + "/" + e.Name
		pictures, err := poster.Files(e.Bench, stem)
		if err != nil {
			return err
		}
		pictures[stem+".yaml"] = []byte(e.Standalone())
		for name := range pictures {
			if files[name] != nil {
				return fmt.Errorf("two of the benches would be written as %s; rename one", name)
			}
		}
		maps.Copy(files, pictures)
	}
	if err := checkOverwrite(dir, entries); err != nil {
		return err
	}
	var html bytes.Buffer
	if err := index.Execute(&html, slices.Concat(entries, earlierEntries(dir, entries))); err != nil {
		return err
	}
	files["index.html"] = html.Bytes()
	if err := writeRuntime(page, filepath.Join(dir, runtimeDir)); err != nil {
		return err
	}
	return writeFiles(dir, files)
}

// Snippet returns the HTML that embeds benches in a page which lies beside their folder.
func Snippet(folder string, entries []Entry) string {
	folder = template.HTMLEscapeString(url.PathEscape(folder))
	html := fmt.Sprintf("<script type=\"module\" src=\"%s/embed.js\"></script>\n", folder)
	for _, e := range entries {
		editable := ""
		if e.Bench != nil && e.Bench.Lesson != nil {
			editable = ` editable height="860"`
		}
		html += fmt.Sprintf("<strobe-bench src=\"%[1]s.yaml\" poster=\"%[1]s.svg\" poster-light=\"%[1]s-light.svg\"%[2]s></strobe-bench>\n", path.Join(folder, benchDir, e.Name), editable)
	}
	return html
}

// wasExported reports whether a bench in the folder is from an export, which gave it posters.
func wasExported(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, benchDir, name+"-light.svg"))
	return err == nil
}

// checkOverwrite fails if the export would replace a file that an earlier export did not write.
func checkOverwrite(dir string, entries []Entry) error {
	refuse := func(file string) error {
		return fmt.Errorf("%s was not written by strobe export, and would be lost; export into a folder of its own", file)
	}
	for _, name := range []string{"index.html", "embed.js"} {
		if data, err := os.ReadFile(filepath.Join(dir, name)); err == nil && !bytes.Contains(data, []byte(exportMarker)) {
			return refuse(filepath.Join(dir, name))
		}
	}
	for _, e := range entries {
		for _, ending := range []string{".yaml", ".svg"} {
			file := filepath.Join(dir, benchDir, e.Name+ending)
			if _, err := os.Stat(file); err == nil && !wasExported(dir, e.Name) {
				return refuse(file)
			}
		}
	}
	return nil
}

// earlierEntries lists the benches that earlier exports left in the folder.
func earlierEntries(dir string, entries []Entry) (others []Entry) {
	files, _ := os.ReadDir(filepath.Join(dir, benchDir)) // A new folder has none.
	for _, file := range files {
		name, isBench := strings.CutSuffix(file.Name(), ".yaml")
		if !isBench || !wasExported(dir, name) || slices.ContainsFunc(entries, func(e Entry) bool { return e.Name == name }) {
			continue
		}
		source, _ := bench.ReadFile(filepath.Join(dir, benchDir, file.Name()))
		b, err := bench.Parse(source)
		if err != nil { // Its embed will say what is wrong.
			b = &bench.Bench{}
		}
		others = append(others, Entry{Name: name, Bench: b})
	}
	return others
}
