package bench

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Actions are the one section that grows by itself, to thousands, and the YAML library takes a tenth of a second to
// write and read that many. So a bench remembers how each of its actions is written. An edit gives the library a marker
// in place of each stretch of known actions, and the next bench shares their nodes. The text is the same either way.

const (
	// minKnownActions is the shortest list for which the markers save time.
	minKnownActions = 16
	// maxActionSearches bounds how often a text is searched for the start of a stretch.
	maxActionSearches = 64

	markerValue = "strobe-known-actions"
	markerText  = `"` + markerValue + `"`
)

// knownAction is an action whose text reads back as the same node. Benches share it, so it never changes.
type knownAction struct {
	node   *yaml.Node
	text   string
	action Action
}

// knownActions is a bench's list of actions, as the library writes it.
type knownActions struct {
	items []*knownAction // Nil for an action whose text depends on what is around it.
	style yaml.Style     // Of the list.
}

// separator is what stands between two items.
func (k knownActions) separator() string {
	if k.style == yaml.FlowStyle {
		return ", "
	}
	return "\n  - "
}

func actionList(document *yaml.Node) *yaml.Node { return child(document.Content[0], "actions") }

func marker() *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle, Value: markerValue}
}

func (b *Bench) knownActions() knownActions {
	if b.known == nil {
		return knownActions{}
	}
	return b.known()
}

// learnActions works out the text of each action in a list, except for those that are inherited.
func learnActions(list *yaml.Node, actions []Action, inherited []*knownAction) knownActions {
	k := knownActions{items: make([]*knownAction, len(actions)), style: list.Style}
	copy(k.items, inherited)
	var unknown []int
	sample := &yaml.Node{Kind: yaml.SequenceNode, Style: list.Style, Content: []*yaml.Node{marker()}}
	for i, n := range list.Content {
		if k.items[i] == nil && isSelfContained(n) {
			unknown = append(unknown, i)
			sample.Content = append(sample.Content, n, marker())
		}
	}
	written, err := write(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{text("actions"), sample}}, yaml.LiteralStyle)
	var back yaml.Node
	if err != nil || yaml.Unmarshal([]byte(toPlainUTF8(written)), &back) != nil {
		return k
	}
	pieces, readBack := strings.Split(written, markerText), actionList(&back).Content
	if len(pieces) != len(unknown)+2 || len(readBack) != len(sample.Content) {
		return k
	}
	for j, i := range unknown {
		piece, separatedBefore := strings.CutPrefix(pieces[j+1], k.separator())
		piece, separatedAfter := strings.CutSuffix(piece, k.separator())
		if separatedBefore && separatedAfter && sameNodes(list.Content[i], readBack[2*j+1], true) {
			k.items[i] = &knownAction{node: list.Content[i], text: strings.Clone(piece), action: actions[i]}
		}
	}
	return k
}

// isSelfContained reports whether a node is written in the same way wherever it is, and is left as it is by [restyle].
func isSelfContained(n *yaml.Node) bool {
	hasComment := n.HeadComment != "" || n.LineComment != "" || n.FootComment != ""
	isBlock := n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 || strings.ContainsAny(n.Value, "\n\r\u0085\u2028\u2029")
	hasOddLetters := needsStandIns(n.Value) || defeatsStandIns(n.Value)
	isRestyled := isBlock || isNull(n)
	if hasComment || isRestyled || hasOddLetters {
		return false
	}
	return !slices.ContainsFunc(n.Content, func(c *yaml.Node) bool { return !isSelfContained(c) })
}

// sameNodes reports whether two trees have the same shape and values, and if asked the same styles and tags.
func sameNodes(a, b *yaml.Node, styles bool) bool {
	switch {
	case a == b:
		return true
	case a.Kind != b.Kind || a.Value != b.Value || isNull(a) != isNull(b):
		return false
	case styles && (a.Style != b.Style || a.Tag != b.Tag):
		return false
	}
	return slices.EqualFunc(a.Content, b.Content, func(x, y *yaml.Node) bool { return sameNodes(x, y, styles) })
}

// withActions is a document with other items in its list of actions. All else is shared.
func withActions(document *yaml.Node, items []*yaml.Node) *yaml.Node {
	copied, top, list := *document, *document.Content[0], *actionList(document)
	list.Content = items
	top.Content = slices.Clone(top.Content)
	top.Content[keyIndex(&top, "actions")+1] = &list
	copied.Content = []*yaml.Node{&top}
	return &copied
}

// cloneSharingActions copies the bench's tree, except for its known actions.
func (b *Bench) cloneSharingActions() *yaml.Node {
	k := b.knownActions()
	if k.items == nil {
		return clone(b.root)
	}
	items := slices.Clone(actionList(b.root).Content)
	for i, known := range k.items {
		if known == nil {
			items[i] = clone(items[i])
		}
	}
	document := clone(withActions(b.root, nil))
	actionList(document).Content = items
	return document
}

// among finds the known ones among the items of an edited list. An edit keeps the items' order.
func (k knownActions) among(items []*yaml.Node) []*knownAction {
	found, rest := make([]*knownAction, len(items)), k.items
	for i, searches := 0, 0; i < len(items) && searches < maxActionSearches; i++ {
		at := slices.IndexFunc(rest, func(known *knownAction) bool { return known != nil && known.node == items[i] })
		if at >= 0 {
			found[i], rest = rest[at], rest[at+1:]
		} else if isSelfContained(items[i]) {
			searches++
		}
	}
	return found
}

// write is [write] for an edited copy of the bench. The ends of a stretch are written, since comments cling to them.
func (k knownActions) write(document *yaml.Node) (string, error) {
	list := actionList(document)
	if k.items == nil || list == nil {
		return write(document, yaml.LiteralStyle)
	}
	known, separator := k.among(list.Content), k.separator()
	var items []*yaml.Node
	var stretches [][]*knownAction
	size := 0
	for i := 0; i < len(known); {
		end := i
		for end < len(known) && known[end] != nil {
			size += len(known[end].text) + len(separator)
			end++
		}
		if end-i < 3 { // No action lies between the ends for a marker to replace.
			items = append(items, list.Content[i])
			i++
			continue
		}
		items = append(items, list.Content[i], marker(), list.Content[end-1])
		stretches = append(stretches, known[i+1:end-1])
		i = end
	}
	short, err := write(withActions(document, items), yaml.LiteralStyle)
	pieces := strings.Split(short, separator+markerText)
	if err != nil || len(pieces) != len(stretches)+1 || strings.Count(short, markerValue) != len(stretches) {
		return write(document, yaml.LiteralStyle)
	}
	var whole strings.Builder
	whole.Grow(len(short) + min(size, MaxBytes))
	for i, stretch := range stretches {
		whole.WriteString(pieces[i])
		for _, a := range stretch {
			whole.WriteString(separator)
			whole.WriteString(a.text)
		}
	}
	whole.WriteString(pieces[len(stretches)])
	return whole.String(), nil
}

// markedStretch is the known actions for which a marker stands in a text.
type markedStretch struct {
	actions    []*knownAction
	line       int // The marker's.
	extraLines int // How many more the actions take.
}

// mark puts a marker in place of each stretch of known actions in a text, except for the stretch's ends.
func (k knownActions) mark(source string) (short string, stretches []markedStretch) {
	var out strings.Builder
	separator, line := k.separator(), 1
	for i, searches := 0, 0; i < len(k.items) && searches < maxActionSearches; i++ {
		if k.items[i] == nil {
			continue
		}
		searches++
		at := strings.Index(source, k.items[i].text)
		if at < 0 {
			continue
		}
		first, from := i+1, at+len(k.items[i].text)
		to, end := from, from // Where the last action but one ends, and the last.
		for ; i+1 < len(k.items) && k.items[i+1] != nil; i++ {
			rest, separated := strings.CutPrefix(source[end:], separator)
			if !separated || !strings.HasPrefix(rest, k.items[i+1].text) {
				break
			}
			to, end = end, end+len(separator)+len(k.items[i+1].text)
		}
		if i <= first {
			continue
		}
		from += len(separator)
		line += strings.Count(source[:from], "\n")
		stretches = append(stretches, markedStretch{k.items[first:i], line, strings.Count(source[from:to], "\n")})
		out.WriteString(source[:from])
		out.WriteString(markerText)
		source = source[to:]
	}
	return out.String() + source, stretches
}

// decode is [decode] for a text that may hold the known actions. It also says which item of the list is which of
// them. The document is nil if the text has to be read whole.
func (k knownActions) decode(source string) (document *yaml.Node, inherited []*knownAction) {
	if k.items == nil || len(source) > MaxBytes {
		return nil, nil
	}
	short, stretches := k.mark(source)
	if len(stretches) == 0 || strings.Count(short, markerValue) != len(stretches) {
		return nil, nil
	}
	document, err := decode(short)
	if err != nil || document.Content[0].Kind != yaml.MappingNode {
		return nil, nil
	}
	list := actionList(document)
	nearLimits := nodeCount(document) > MaxBytes/bytesPerNode // Then only a whole reading counts aliases rightly.
	sameForm := list != nil && list.Kind == yaml.SequenceNode && list.Style == k.style
	if !sameForm || nearLimits {
		return nil, nil
	}
	items, inherited := make([]*yaml.Node, 0, len(k.items)+1), make([]*knownAction, 0, len(k.items)+1)
	rest := stretches
	for _, n := range list.Content {
		isNextMarker := len(rest) > 0 && n.Value == markerValue && n.Line == rest[0].line
		if !isNextMarker || !isSelfContained(n) {
			items = append(items, n)
			inherited = append(inherited, nil)
			continue
		}
		for _, known := range rest[0].actions {
			items = append(items, known.node)
		}
		inherited = append(inherited, rest[0].actions...)
		rest = rest[1:]
	}
	if len(rest) > 0 {
		return nil, nil
	}
	restoreLines(document, stretches)
	list.Content = items
	return document, inherited
}

// restoreLines gives each node the line that it has in the text without markers.
func restoreLines(n *yaml.Node, stretches []markedStretch) {
	line := n.Line
	for _, s := range stretches {
		if s.line < line {
			n.Line += s.extraLines
		}
	}
	for _, c := range n.Content {
		restoreLines(c, stretches)
	}
}

// keepsTargetsOf reports whether every part and link of another bench is in this one, and of the same kind.
func (b *Bench) keepsTargetsOf(other *Bench) bool {
	lostPart := func(p *Part) bool { return b.Part(p.Name) == nil || b.Part(p.Name).Type != p.Type }
	lostLink := func(l *Link) bool { return b.Link(l.Name) == nil || b.Link(l.Name).Family() != l.Family() }
	return !slices.ContainsFunc(other.Parts, lostPart) && !slices.ContainsFunc(other.Links, lostLink)
}
