package manual

import (
	"cmp"
	"html"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
)

// yaml stands in for chroma's own lexer, which takes all of "{a: [b, c], d" for a key. Benches are full of that.
var yaml = chroma.MustNewLexer(&chroma.Config{Name: "bench"}, func() chroma.Rules {
	return chroma.Rules{"root": {
		{Pattern: `(?<!\S)#.*`, Type: chroma.Comment},
		{Pattern: `^( *)(script)(: \|.*\n)((?:(?:\1 .*)?\n)*)`, Type: chroma.ByGroups(chroma.Text, chroma.NameTag, chroma.Text, chroma.UsingLexer(lexers.Get("python")))},
		{Pattern: `[\w.-]+(?=:\s)`, Type: chroma.NameTag},
		{Pattern: `"(\\.|[^"\\])*"|'[^'\n]*'`, Type: chroma.LiteralString},
		{Pattern: `(-?\d[\w.µ]*|true|false)(?= *[,\]}#\n])`, Type: chroma.LiteralNumber},
		{Pattern: `[\w.'-]+|[\s\S]`, Type: chroma.Text},
	}}
})

func highlight(out *strings.Builder, language, code string) {
	if language != "console" {
		colour(out, language, code)
		return
	}
	for line := range strings.Lines(code) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			out.WriteString(`<span class="prompt">$ </span><span class="command">`)
			colour(out, "sh", command)
			out.WriteString("</span>")
		} else {
			span(out, "output", line)
		}
	}
}

// classes gives kinds of token the few colours that the page has. A kind that is absent takes its category's.
var classes = map[chroma.TokenType]string{
	chroma.Comment: "comment", chroma.Keyword: "keyword", chroma.OperatorWord: "keyword",
	chroma.LiteralString: "string", chroma.LiteralNumber: "number", chroma.KeywordConstant: "number",
	chroma.NameTag: "name", chroma.NameAttribute: "name", chroma.NameFunction: "name", chroma.NameBuiltin: "name",
	chroma.NameVariable: "name", chroma.GenericInserted: "string", chroma.GenericDeleted: "deleted",
}

func colour(out *strings.Builder, language, code string) {
	var lexer chroma.Lexer = yaml
	if language != "yaml" {
		lexer = cmp.Or(lexers.Get(language), lexers.Fallback)
	}
	tokens, err := chroma.Tokenise(chroma.Coalesce(lexer), nil, code)
	if err != nil {
		tokens = []chroma.Token{{Value: code}}
	}
	for _, t := range tokens {
		span(out, cmp.Or(classes[t.Type], classes[t.Type.SubCategory()], classes[t.Type.Category()]), t.Value)
	}
}

func span(out *strings.Builder, class, words string) {
	words = html.EscapeString(words)
	if class != "" {
		words = `<span class="` + class + `">` + words + "</span>"
	}
	out.WriteString(words)
}
