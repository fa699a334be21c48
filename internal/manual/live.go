package manual

import (
	"fmt"
	"html"
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/poster"
)

var exampleFile = regexp.MustCompile(`^\.\./assets/examples/(?:[\w-]+/)?([\w-]+)\.yaml$`)

// exampleAt names the example whose file lies at a path from the docs.
func exampleAt(file string) (name string, ok bool) {
	if m := exampleFile.FindStringSubmatch(file); m != nil {
		return m[1], true
	}
	return "", false
}

// exampleURL is the link that opens an example in the full page.
func (p *page) exampleURL(example string) string { return p.Top + "../?example=" + example }

// embedExample puts a bench in the place of a link that has a paragraph to itself. The link's words are the caption, and its
// fragment, such as #at=2ms&select=lpt1, holds attributes.
func (p *page) embedExample(link *ast.Link, name, fragment string) {
	query, _ := url.ParseQuery(fragment) // Malformed pairs are left out.
	attributes := map[string]string{"example": name}
	for key := range query {
		attributes[key] = query.Get(key)
	}
	figure := ast.NewTextBlock()
	figure.AppendChild(figure, rawHTML("<figure>"))
	figure.AppendChild(figure, p.element(attributes))
	figure.AppendChild(figure, rawHTML("<figcaption>"))
	for link.HasChildren() {
		figure.AppendChild(figure, link.FirstChild())
	}
	figure.AppendChild(figure, rawHTML(` <a class="open" href="`+p.exampleURL(name)+`">`+name+"</a></figcaption></figure>"))
	paragraph := link.Parent()
	paragraph.Parent().ReplaceChild(paragraph.Parent(), paragraph, figure)
}

// embedBench follows the listing of a whole bench with the bench itself, for the reader to run and change.
func (p *page) embedBench(n ast.Node, l Listing) error {
	b, err := bench.Parse(l.Text)
	if err != nil || b.Compile() != nil {
		return nil // An invalid bench stays a listing. The manual's test refuses one that is not marked "fails".
	}
	p.benches++
	stem := fmt.Sprintf("benches/%s-%d", strings.TrimSuffix(p.URL, path.Ext(p.URL)), p.benches)
	pictures, err := poster.Files(b, stem)
	maps.Copy(p.site, pictures)
	p.site[stem+".yaml"] = []byte(l.Text)

	stem = p.Top + stem
	attributes := map[string]string{"src": stem + ".yaml", "poster": stem + ".svg", "poster-light": stem + "-light.svg", "editable": ""}
	maps.Copy(attributes, l.Marks)
	delete(attributes, titleMark)
	delete(attributes, failsMark)
	n.Parent().InsertAfter(n.Parent(), n, p.element(attributes))
	return err
}

var attributeName = regexp.MustCompile(`^[a-z-]+$`)

// element makes a strobe-bench element.
func (p *page) element(attributes map[string]string) ast.Node {
	p.Live = true
	tag := "<strobe-bench"
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		if attributeName.MatchString(name) {
			tag += " " + name + `="` + html.EscapeString(attributes[name]) + `"`
		}
	}
	return rawHTML(tag + "></strobe-bench>")
}
