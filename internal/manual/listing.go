package manual

import (
	"bytes"
	"html"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// The marks that mean something to the manual. On a bench, any other is an attribute of its element.
const (
	titleMark  = "title"  // The file that the listing stands for.
	sketchMark = "sketch" // The listing cannot run as written.
	failsMark  = "fails"  // The listing is meant to fail.
)

// Listing is a fenced block. Its marks follow its language, where a repository browser hides them:
//
//	```yaml title=hello.yaml fails
type Listing struct {
	Line     int
	Language string
	Marks    map[string]string
	Text     string
}

// Listings finds a page's fenced blocks, for the tests that run them.
func Listings(source []byte) (all []Listing) {
	for _, n := range nodes(markdown.Parser().Parse(text.NewReader(source))) {
		if fence, ok := n.(*ast.FencedCodeBlock); ok {
			all = append(all, listingOf(fence, source))
		}
	}
	return all
}

func listingOf(n *ast.FencedCodeBlock, source []byte) Listing {
	l := Listing{Language: string(n.Language(source)), Marks: map[string]string{}, Text: string(n.Lines().Value(source))}
	if n.Info != nil {
		l.Line = 1 + bytes.Count(source[:n.Info.Segment.Start], []byte("\n"))
		for _, word := range strings.Fields(string(n.Info.Value(source)))[1:] {
			name, value, _ := strings.Cut(word, "=")
			l.Marks[name] = value
		}
	}
	return l
}

func (l Listing) has(mark string) bool {
	_, ok := l.Marks[mark]
	return ok
}

// Title is the name of the file that the listing shows, if any.
func (l Listing) Title() string { return l.Marks[titleMark] }

// Sketch reports whether the listing is marked as unable to run as written.
func (l Listing) Sketch() bool { return l.has(sketchMark) }

// Fails reports whether the listing is marked as meant to fail.
func (l Listing) Fails() bool { return l.has(failsMark) }

var versionKey = regexp.MustCompile(`(?m)^version:`)

// IsBench reports whether the listing is a whole bench, and not a piece of one.
func (l Listing) IsBench() bool {
	return l.Language == "yaml" && !l.Sketch() && versionKey.MatchString(l.Text)
}

func (p *page) listing(n *ast.FencedCodeBlock) error {
	l := listingOf(n, p.source)
	p.Sections[len(p.Sections)-1].Text += l.Text
	var out strings.Builder
	out.WriteString(`<div class="listing" data-language="` + html.EscapeString(l.Language) + `">`)
	if l.Title() != "" {
		out.WriteString(`<div class="file">` + html.EscapeString(l.Title()) + "</div>")
	}
	out.WriteString(`<pre tabindex="0"><code>`)
	highlight(&out, l.Language, l.Text)
	out.WriteString("</code></pre></div>\n")
	made := rawHTML(out.String())
	n.Parent().ReplaceChild(n.Parent(), n, made)
	if l.IsBench() {
		return p.embedBench(made, l)
	}
	return nil
}
