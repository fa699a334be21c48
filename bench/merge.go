package bench

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/merge"
	"github.com/strobe/strobe/parts/part"
)

// Merge makes in b the changes that lead from base to edited, where b too has come from base. If b is still base, the
// result is edited itself.
//
// The merge works on the YAML tree, so layout does not matter. Where both have changed one value, edited's is taken;
// in a script both changes are kept; and what one removed and the other changed stays. clashes names each such place.
func (b *Bench) Merge(base, edited *Bench) (merged *Bench, clashes []string, err error) {
	switch base.Source() {
	case b.Source():
		return edited, nil, nil
	case edited.Source():
		return b, nil, nil
	}
	mine := clone(edited.root)
	renameTakenNames(base.root.Content[0], mine.Content[0], b.root.Content[0])
	var m treeMerger
	document := clone(b.root)
	mergeComments(document, base.root, mine, b.root)
	document.Content[0] = clone(m.node("", base.root.Content[0], mine.Content[0], b.root.Content[0]))
	merged, err = b.reparse(document)
	if err != nil {
		return nil, nil, fmt.Errorf("the text does not fit the changes made to the bench meanwhile: %w", withoutPlace(err))
	}
	for _, path := range m.clashes {
		clashes = append(clashes, strings.TrimPrefix(path, "."))
	}
	return merged, clashes, nil
}

// treeMerger merges two edits of one YAML tree. A nil node is a key that is absent.
type treeMerger struct{ clashes []string }

func (m *treeMerger) node(path string, base, mine, theirs *yaml.Node) *yaml.Node {
	switch {
	case sameTree(base, theirs) || sameTree(mine, theirs):
		return mine
	case sameTree(base, mine):
		return theirs
	case isSection(path): // An empty section is left out, so its absence removes only what base had in it.
		return m.section(path, base, mine, theirs)
	case mine == nil:
		return m.keepIfChanged(path, base, theirs)
	case theirs == nil:
		return m.keepIfChanged(path, base, mine)
	}
	merged := *mine
	switch {
	case mine.Kind == yaml.MappingNode && theirs.Kind == yaml.MappingNode:
		merged.Content = m.pairs(path, base, mine, theirs)
	case mine.Kind == yaml.SequenceNode && theirs.Kind == yaml.SequenceNode && !strings.HasSuffix(path, ".pos"):
		merged.Content = m.items(path, base, mine, theirs)
	case valueKey(base) == valueKey(mine):
		merged = *theirs
	case valueKey(base) == valueKey(theirs) || valueKey(mine) == valueKey(theirs): // Mine stays.
	case strings.HasSuffix(path, "."+part.ParamScript):
		script, clash := merge.Text(orEmpty(base).Value, mine.Value, theirs.Value)
		merged = *text(script)
		if clash {
			m.clashes = append(m.clashes, path)
		}
	default:
		m.clashes = append(m.clashes, path)
	}
	mergeComments(&merged, orEmpty(base), mine, theirs)
	return &merged
}

// isSection reports whether a path is one of the bench's own keys.
func isSection(path string) bool { return path != "" && !strings.Contains(path, ".") }

// section merges one of the bench's own keys, taking a collection that is absent for an empty one.
func (m *treeMerger) section(path string, base, mine, theirs *yaml.Node) *yaml.Node {
	kind := max(collectionKind(mine), collectionKind(theirs))
	if kind == 0 {
		return m.node("."+path, base, mine, theirs)
	}
	present := func(n *yaml.Node) *yaml.Node {
		if isNull(n) {
			return &yaml.Node{Kind: kind}
		}
		return n
	}
	merged := m.node("."+path, present(base), present(mine), present(theirs))
	if merged.Kind == kind && len(merged.Content) == 0 {
		return nil
	}
	return merged
}

func collectionKind(n *yaml.Node) yaml.Kind {
	if n == nil || n.Kind == yaml.ScalarNode {
		return 0
	}
	return n.Kind
}

// keepIfChanged decides on what one side has removed. It stays if the other side did more than move it.
func (m *treeMerger) keepIfChanged(path string, base, other *yaml.Node) *yaml.Node {
	was, now := clone(base), clone(other)
	if was.Kind == yaml.MappingNode && now.Kind == yaml.MappingNode {
		put(was, "pos", nil)
		put(now, "pos", nil)
	}
	if sameTree(was, now) {
		return nil
	}
	m.clashes = append(m.clashes, path)
	return other
}

// pairs merges two mappings, key by key.
func (m *treeMerger) pairs(path string, base, mine, theirs *yaml.Node) (content []*yaml.Node) {
	if base == nil || base.Kind != yaml.MappingNode {
		base = &yaml.Node{}
	}
	done := map[string]bool{}
	order := merge.Lists(keys(base), keys(mine), keys(theirs))
	for _, name := range slices.Concat(order, keys(mine), keys(theirs)) {
		if done[name] {
			continue
		}
		done[name] = true
		childPath := name
		if path != "" {
			childPath = path + "." + name
		}
		value := m.node(childPath, child(base, name), child(mine, name), child(theirs, name))
		if value != nil {
			content = append(content, mergeKey(name, base, mine, theirs), value)
		}
	}
	return content
}

// mergeKey is the node of a mapping's key, which carries the comments above it.
func mergeKey(name string, base, mine, theirs *yaml.Node) *yaml.Node {
	key := text(name)
	var sides [3]*yaml.Node
	for side, mapping := range []*yaml.Node{base, mine, theirs} {
		sides[side] = orEmpty(sides[0])
		if i := keyIndex(mapping, name); i >= 0 {
			sides[side] = mapping.Content[i]
			key = clone(sides[side])
		}
	}
	mergeComments(key, sides[0], sides[1], sides[2])
	return key
}

// items merges two sequences. An item that has been changed counts as removed and added.
func (m *treeMerger) items(path string, base, mine, theirs *yaml.Node) (content []*yaml.Node) {
	var lists [3][]string
	var nodes [3]map[string]*yaml.Node
	for side, sequence := range []*yaml.Node{orEmpty(base), mine, theirs} {
		nodes[side] = map[string]*yaml.Node{}
		for _, item := range sequence.Content {
			key := valueKey(item)
			lists[side] = append(lists[side], key)
			nodes[side][key] = item
		}
	}
	for _, key := range merge.Lists(lists[0], lists[1], lists[2]) {
		was, inMine, inTheirs := nodes[0][key], nodes[1][key], nodes[2][key]
		switch {
		case inMine == nil:
			content = append(content, inTheirs)
		case inTheirs == nil:
			content = append(content, inMine)
		default:
			content = append(content, m.node(path+".item", was, inMine, inTheirs))
		}
	}
	return content
}

func mergeComments(into, base, mine, theirs *yaml.Node) {
	into.HeadComment = mergeComment(base.HeadComment, mine.HeadComment, theirs.HeadComment, "\n")
	into.LineComment = mergeComment(base.LineComment, mine.LineComment, theirs.LineComment, " ")
	into.FootComment = mergeComment(base.FootComment, mine.FootComment, theirs.FootComment, "\n")
}

// mergeComment merges whole lines, so that each still starts with its #.
func mergeComment(base, mine, theirs, separator string) string {
	lines := func(comment string) []string {
		if comment == "" {
			return nil
		}
		return strings.Split(comment, "\n")
	}
	return strings.Join(merge.Lists(lines(base), lines(mine), lines(theirs)), separator)
}

func orEmpty(n *yaml.Node) *yaml.Node {
	if n == nil {
		return &yaml.Node{}
	}
	return n
}

// sameTree reports whether two trees have the same values and comments, however they are laid out.
func sameTree(a, b *yaml.Node) bool {
	if a == nil || b == nil {
		return a == b
	}
	sameComments := a.HeadComment == b.HeadComment && a.LineComment == b.LineComment && a.FootComment == b.FootComment
	return a.Kind == b.Kind && a.Value == b.Value && sameComments && slices.EqualFunc(a.Content, b.Content, sameTree)
}

// valueKey is equal for trees that have the same values.
func valueKey(n *yaml.Node) string { return strings.Join(scalars(n), "\x00") }

// renameTakenNames renames the parts and links that mine adds, where theirs adds another under the same name.
func renameTakenNames(base, mine, theirs *yaml.Node) {
	for _, section := range []string{"parts", "links"} {
		was, ours, others := child(base, section), child(mine, section), child(theirs, section)
		for _, name := range keys(orEmpty(ours)) {
			bothAdd := child(was, name) == nil && child(others, name) != nil
			if !bothAdd || valueKey(child(ours, name)) == valueKey(child(others, name)) {
				continue
			}
			to := FreeName(name, func(name string) bool { return child(ours, name) != nil || child(others, name) != nil })
			ours.Content[keyIndex(ours, name)].Value = to
			renameReferences(mine, strings.TrimSuffix(section, "s"), name, to)
		}
	}
}

// renameReferences follows a new name in all that names the part or link. kind is "part" or "link".
func renameReferences(n *yaml.Node, kind, from, to string) {
	if n.Kind == yaml.MappingNode {
		if named := child(n, kind); named != nil && named.Value == from {
			named.Value = to
		}
		for _, end := range orEmpty(child(n, "ends")).Content {
			if port, ok := strings.CutPrefix(end.Value, from+"."); ok && kind == "part" {
				end.Value = to + "." + port
			}
		}
	}
	for _, c := range n.Content {
		renameReferences(c, kind, from, to)
	}
}
