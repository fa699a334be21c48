package manual

import (
	"bytes"
	"cmp"
	"fmt"
	"html/template"
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// The content policy allows no style attribute, so cells use the align attribute. Raw HTML is allowed, since the docs
// are ours.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	goldmark.WithRendererOptions(html.WithUnsafe()),
)

// Lengths, in bytes.
const (
	longCell  = 60 // A longer table cell is kept wide enough to read on a phone.
	shortCode = 24 // Code up to this length stays on one line, and does not break at a hyphen.
)

type page struct {
	File, URL string // Relative to the manual's root.
	Top       string // The relative path from the page to the root.
	Title     string
	Body      template.HTML
	Sections  []*section // The first is what comes under the title.
	Live      bool       // The page embeds a bench.

	source   []byte
	site     files
	headings map[string]int // How often each anchor has been asked for.
	benches  int
}

// section is a heading and what lies under it.
type section struct {
	URL     string `json:"url"`
	Page    string `json:"page"`
	Heading string `json:"heading"`
	Text    string `json:"text"`
	ID      string `json:"-"`
	Level   int    `json:"-"`

	items []item
}

// item is a link to another file, at the start of an item of a list.
type item struct{ label, file string }

func urlOf(file string) string {
	if path.Base(file) == indexFile {
		return strings.TrimSuffix(file, indexFile) + "index.html"
	}
	return strings.TrimSuffix(file, ".md") + ".html"
}

// render makes the page of one of the site's files, and adds the page's benches to the site.
func render(file string, site files) (*page, error) {
	p := &page{
		File: file, URL: urlOf(file), Top: strings.Repeat("../", strings.Count(file, "/")),
		source: site[file], site: site, headings: map[string]int{},
	}
	p.Sections = []*section{{URL: p.URL}}
	document := markdown.Parser().Parse(text.NewReader(p.source))
	for _, n := range nodes(document) {
		if err := p.visit(n); err != nil {
			return nil, err
		}
	}
	p.Title = cmp.Or(p.Title, strings.TrimSuffix(path.Base(file), ".md"))
	for _, s := range p.Sections {
		s.Page, s.Text = p.Title, strings.Join(strings.Fields(s.Text), " ")
	}
	var body bytes.Buffer
	err := markdown.Renderer().Render(&body, p.source, document)
	p.Body = template.HTML(body.String())
	return p, err
}

// nodes lists a tree in document order. Unlike a walk, a loop over the list may change the tree.
func nodes(root ast.Node) (all []ast.Node) {
	_ = ast.Walk(root, func(n ast.Node, entering bool) (ast.WalkStatus, error) { // The callback never fails.
		if entering {
			all = append(all, n)
		}
		return ast.WalkContinue, nil
	})
	return all
}

func (p *page) visit(n ast.Node) error {
	here := p.Sections[len(p.Sections)-1]
	switch n := n.(type) {
	case *ast.Heading:
		p.heading(n)
	case *ast.Paragraph, *ast.TextBlock:
		here.Text += p.plainText(n) + " "
	case *east.TableCell:
		content := p.plainText(n)
		here.Text += content + " "
		if len(content) > longCell {
			n.SetAttributeString("class", []byte("prose"))
		}
	case *ast.CodeSpan:
		if len(p.plainText(n)) <= shortCode {
			n.SetAttributeString("class", []byte("short"))
		}
	case *ast.Link:
		p.link(n, here)
	case *east.Table:
		// A wide table scrolls by itself, which a keyboard can do only if it takes the focus.
		n.Parent().InsertBefore(n.Parent(), n, rawHTML(`<div class="table" tabindex="0">`))
		n.Parent().InsertAfter(n.Parent(), n, rawHTML("</div>\n"))
	case *ast.FencedCodeBlock:
		return p.listing(n)
	}
	return nil
}

// rawHTML is HTML to be written as it is.
func rawHTML(markup string) ast.Node {
	n := ast.NewString([]byte(markup))
	n.SetCode(true)
	return n
}

// plainText is a node's text without its markup.
func (p *page) plainText(root ast.Node) string {
	var all []byte
	for _, n := range nodes(root) {
		if t, ok := n.(*ast.Text); ok {
			piece := t.Value(p.source)
			if !t.IsRaw() {
				piece = util.ResolveEntityNames(util.UnescapePunctuations(piece))
			}
			all = append(all, piece...)
			if t.SoftLineBreak() || t.HardLineBreak() {
				all = append(all, ' ')
			}
		}
	}
	return string(all)
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)

// heading gives a heading the anchor that GitHub would, so that one link serves in both places.
func (p *page) heading(n *ast.Heading) {
	content := p.plainText(n)
	stem := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(content), ""), " ", "-")
	id := stem
	if seen := p.headings[stem]; seen > 0 {
		id = fmt.Sprint(stem, "-", seen)
	}
	p.headings[stem]++
	n.SetAttributeString("id", []byte(id))
	if n.Level == 1 && p.Title == "" {
		p.Title = content
		return
	}
	n.AppendChild(n, rawHTML(`<a class="anchor" href="#`+id+`" aria-label="Link to this section"></a>`))
	p.Sections = append(p.Sections, &section{URL: p.URL + "#" + id, Heading: content, ID: id, Level: n.Level})
}

// link rewrites a link, written for a repository browser, to point at the same thing in the site.
func (p *page) link(n *ast.Link, here *section) {
	to, err := url.Parse(string(n.Destination))
	if err != nil {
		return
	}
	namesLocalFile := to.Scheme == "" && to.Host == "" && to.Path != ""
	if !namesLocalFile {
		return
	}
	file, parent := path.Join(path.Dir(p.File), to.Path), n.Parent()
	name, isExample := exampleAt(file)
	isInDocs := !strings.HasPrefix(file+"/", "../")
	switch {
	case isExample && parent.Kind() == ast.KindParagraph && parent.ChildCount() == 1:
		p.embedExample(n, name, to.EscapedFragment())
	case isExample:
		n.Destination = []byte(p.exampleURL(name))
	case isInDocs:
		if parent.FirstChild() == n && parent.Parent().Kind() == ast.KindListItem {
			here.items = append(here.items, item{p.plainText(n), file})
		}
		if path.Ext(file) == ".md" {
			to.Path = urlOf(to.Path)
			n.Destination = []byte(to.String())
		}
	default: // The site does not have the source, so only the words stay.
		for n.HasChildren() {
			parent.InsertBefore(parent, n, n.FirstChild())
		}
		parent.RemoveChild(parent, n)
	}
}
