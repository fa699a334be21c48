// Package manual turns the Markdown under docs into a site, with live benches in its pages.
//
// The site is made when the page is built, and the binary embeds it. So the server simulates nothing for a poster,
// and no command pays for a highlighter's start-up. The site lies in a folder of the page, and its links are relative.
package manual

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/strobe/strobe/parts"
)

// indexFile is the first page. It has the name that a repository browser shows under a folder's files.
const indexFile = "README.md"

//go:embed page.html
var layoutSource string

var layout = template.Must(template.New("page").Parse(layoutSource))

// files holds each file's contents by its path, with slashes between folders.
type files = map[string][]byte

// Build makes the site from a folder of Markdown: a page for each file, beside the file itself and any pictures.
// Each of the types that has no file gets a page of its tables.
func Build(docs fs.FS, types ...parts.Description) (map[string][]byte, error) {
	site, pages := files{}, map[string]*page{}
	for _, d := range types {
		site["parts/"+d.Type+".md"] = generatedPage(d)
	}
	err := fs.WalkDir(docs, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		site[name], err = fs.ReadFile(docs, name)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(site)) {
		if path.Ext(name) != ".md" {
			continue
		}
		pages[name], err = render(name, site)
		if err != nil {
			return nil, fmt.Errorf("docs/%s: %w", name, err)
		}
	}
	if pages[indexFile] == nil {
		return nil, fmt.Errorf("docs has no %s", indexFile)
	}
	return site, assemble(site, pages)
}

// assemble puts each page among the navigation, and writes what the search box reads.
func assemble(site files, pages map[string]*page) (err error) {
	groups := outline(pages)
	order := []entry{{"Contents", pages[indexFile]}}
	for _, g := range groups {
		order = append(order, g.Entries...)
	}
	var sections []*section
	for i, e := range order {
		view := struct {
			*page
			Groups         []group
			Previous, Next *entry
		}{page: e.Page, Groups: groups}
		if i > 0 {
			view.Previous = &order[i-1]
		}
		if i+1 < len(order) {
			view.Next = &order[i+1]
		}
		var html bytes.Buffer
		if err := layout.Execute(&html, view); err != nil {
			return err
		}
		site[e.Page.URL] = html.Bytes()
		sections = append(sections, e.Page.Sections...)
	}
	site["search.json"], err = json.Marshal(sections)
	return err
}
