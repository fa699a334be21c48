package firmware

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Symbol is a name that a script can use. A function's Name is its signature.
type Symbol struct{ Name, Doc string }

// Builtins is the names that every script has, besides the [Common] functions.
func Builtins() []Symbol {
	symbols := []Symbol{
		{"US", "A microsecond, in nanoseconds."},
		{"MS", "A millisecond, in nanoseconds."},
		{"PROCESSOR", "The type of the part that runs the script."},
		{"print(…)", "Writes a line of the log."},
		{"fail(…)", "Ends the run as failed, with a message."},
	}
	for _, name := range starlark.Universe.Keys() {
		if !slices.ContainsFunc(symbols, func(s Symbol) bool { return s.bare() == name }) {
			symbols = append(symbols, Symbol{Name: name})
		}
	}
	return symbols
}

func (s Symbol) bare() string {
	name, _, _ := strings.Cut(s.Name, "(")
	return name
}

// Library reads what the named library offers, from its docstrings and comments. sources holds every library by file
// name.
func Library(sources map[string]string, name string) (doc string, symbols []Symbol) {
	source := sources[name]
	file, err := options.Parse(name, source, syntax.RetainComments)
	if err != nil || len(file.Stmts) == 0 {
		return "", nil
	}
	lines := strings.Split(source, "\n")
	loaded := map[string]Symbol{}
	for _, statement := range file.Stmts {
		switch s := statement.(type) {
		case *syntax.LoadStmt:
			_, theirs := Library(sources, s.ModuleName())
			for i, from := range s.From {
				if at := slices.IndexFunc(theirs, func(t Symbol) bool { return t.bare() == from.Name }); at >= 0 {
					loaded[s.To[i].Name] = theirs[at]
				}
			}
		case *syntax.DefStmt:
			symbols = append(symbols, Symbol{excerpt(lines, s.Name.NamePos, s.Rparen) + ")", docstring(s.Body)})
		case *syntax.AssignStmt:
			symbols = append(symbols, assigned(s, lines, loaded)...)
		}
	}
	return docstring(file.Stmts), slices.DeleteFunc(symbols, func(s Symbol) bool { return strings.HasPrefix(s.Name, "_") })
}

// assigned describes the names that a statement sets. One that passes on what was loaded keeps its description.
func assigned(s *syntax.AssignStmt, lines []string, loaded map[string]Symbol) (symbols []Symbol) {
	names, values := []syntax.Expr{s.LHS}, []syntax.Expr{s.RHS}
	if left, ok := s.LHS.(*syntax.TupleExpr); ok {
		if right, ok := s.RHS.(*syntax.TupleExpr); ok && len(left.List) == len(right.List) {
			names, values = left.List, right.List
		}
	}
	var remark string
	if c := s.Comments(); c != nil {
		for _, comment := range slices.Concat(c.Before, c.Suffix) {
			remark += strings.TrimPrefix(comment.Text, "#")
		}
	}
	for i, n := range names {
		id, ok := n.(*syntax.Ident)
		if !ok {
			continue
		}
		from, to := values[i].Span()
		value := excerpt(lines, from, to)
		if original, ok := loaded[value]; ok {
			symbols = append(symbols, Symbol{id.Name + original.Name[len(original.bare()):], original.Doc})
		} else {
			symbols = append(symbols, Symbol{id.Name, "= " + value + "." + remark})
		}
	}
	return symbols
}

// excerpt is the text between two places, on one line.
func excerpt(lines []string, from, to syntax.Position) string {
	span := slices.Clone(lines[from.Line-1 : to.Line])
	last := []rune(span[len(span)-1])
	span[len(span)-1] = string(last[:min(int(to.Col-1), len(last))])
	return strings.Join(strings.Fields(string([]rune(strings.Join(span, " "))[from.Col-1:])), " ")
}

// docstring is the first paragraph of the string that opens a body, if one does.
func docstring(body []syntax.Stmt) string {
	if s, ok := body[0].(*syntax.ExprStmt); ok {
		if literal, ok := s.X.(*syntax.Literal); ok {
			text, _ := literal.Value.(string)
			first, _, _ := strings.Cut(text, "\n\n")
			return strings.Join(strings.Fields(first), " ")
		}
	}
	return ""
}
