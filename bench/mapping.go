package bench

import (
	"strings"

	"go.yaml.in/yaml/v3"
)

// mappingText writes a setting that is a mapping in one line, as a [part.Mapping] is read.
func mappingText(n *yaml.Node) string {
	var entries []string
	for i := 0; i+1 < len(n.Content); i += 2 {
		value := n.Content[i+1]
		if value.Kind == yaml.SequenceNode { // Several values are refused as a key that is given twice.
			for _, each := range scalars(value) {
				entries = append(entries, n.Content[i].Value+": "+each)
			}
			continue
		}
		entries = append(entries, n.Content[i].Value+": "+value.Value)
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// mappingNode is the inverse of mappingText.
func mappingNode(line string) *yaml.Node {
	n := flow(yaml.MappingNode)
	for entry := range strings.SplitSeq(strings.Trim(line, "{}"), ",") {
		if strings.TrimSpace(entry) != "" {
			key, value, _ := strings.Cut(entry, ":")
			n.Content = append(n.Content, text(strings.TrimSpace(key)), text(strings.TrimSpace(value)))
		}
	}
	return n
}
