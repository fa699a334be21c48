// Package visasim reads pyvisa-sim's YAML, and answers messages as that library does. It knows no bus.
//
// The library reads every scalar as a string, and leans on Python for the rest: str.format writes a reply, and the
// package stringparser matches a setter. Where the library would raise an exception on a message, [Device.Answer]
// says why instead.
package visasim

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/unicode"

	"github.com/strobe/strobe/internal/spell"
)

const (
	// MaxFileBytes is the size of the largest definition.
	MaxFileBytes = 1 << 20
	// maxEntries bounds the keys and list items that are read. An alias counts each time that it is used.
	maxEntries = 200_000
)

// NoAddress is the address of a resource that is not on a GPIB.
const NoAddress = -1

// File is a file of definitions.
type File struct {
	devices   []entry
	resources []resource
}

// resource places a device at a VISA address.
type resource struct {
	name, device string
	class        string // As a key of eom has it, such as "GPIB INSTR".
	address      int
	node         *yaml.Node
}

// entry is a key of a mapping, and its value.
type entry struct {
	key   string
	value *yaml.Node
}

// reader walks the YAML, and keeps the first fault that it meets. After a fault it finds nothing more.
type reader struct {
	err     error
	entries int
}

func (r *reader) fail(n *yaml.Node, format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("line %d: %s", n.Line, fmt.Sprintf(format, args...))
	}
}

// spend counts entries against [maxEntries], and reports whether reading may go on.
func (r *reader) spend(n *yaml.Node, entries int) bool {
	r.entries += entries
	if r.entries > maxEntries {
		r.fail(n, "the definition is over the limit of %s entries, with aliases and channels written out", spell.Count(maxEntries))
	}
	return r.err == nil
}

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

func isEmpty(n *yaml.Node) bool { return n == nil || n.Kind == yaml.ScalarNode && n.Value == "" }

// mapping lists a mapping as a Python dict holds it: a repeated key keeps its first place and its last value.
func (r *reader) mapping(n *yaml.Node, what string) (entries []entry) {
	if isEmpty(n) || !r.spend(n, len(n.Content)/2) {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		r.fail(n, "%s must be a mapping of names to values", what)
		return nil
	}
	places := map[string]int{}
	for pair := range slices.Chunk(n.Content, 2) {
		e := entry{resolve(pair[0]).Value, resolve(pair[1])}
		if i, repeated := places[e.key]; repeated {
			entries[i] = e
		} else {
			places[e.key] = len(entries)
			entries = append(entries, e)
		}
	}
	return entries
}

// fields is a mapping by key. A key that is absent gives nil.
func (r *reader) fields(n *yaml.Node, what string) map[string]*yaml.Node {
	byKey := map[string]*yaml.Node{}
	for _, e := range r.mapping(n, what) {
		byKey[e.key] = e.value
	}
	return byKey
}

func (r *reader) list(n *yaml.Node, what string) (items []*yaml.Node) {
	if isEmpty(n) || !r.spend(n, len(n.Content)) {
		return nil
	}
	isEmptyMapping := n.Kind == yaml.MappingNode && len(n.Content) == 0
	if n.Kind != yaml.SequenceNode && !isEmptyMapping {
		r.fail(n, "%s must be a list", what)
		return nil
	}
	for _, item := range n.Content {
		items = append(items, resolve(item))
	}
	return items
}

func (r *reader) text(n *yaml.Node, what string) string {
	const bytesPerEntry = 64 // So that a long text cannot be multiplied by aliases.
	if n == nil || !r.spend(n, len(n.Value)/bytesPerEntry) {
		return ""
	}
	if n.Kind != yaml.ScalarNode {
		r.fail(n, "%s must be text; put it in quotes if it begins with { or [", what)
	}
	return n.Value
}

var resourceName = regexp.MustCompile(`(?i)^(GPIB|ASRL|TCPIP|USB|VXI|PXI)[^:]*(?:::(\d+))?`)

// Read reads a file's version, and lists its devices and resources. [File.Device] reads a device itself.
func Read(data []byte) (*File, error) {
	if len(data) > MaxFileBytes {
		return nil, errors.New("it is over the 1 MiB that a definition may be")
	}
	if bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || bytes.HasPrefix(data, []byte{0xFE, 0xFF}) {
		data, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data) // A bad unit becomes U+FFFD.
	}
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		return nil, errors.New("it is not YAML: " + strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if len(document.Content) == 0 {
		return nil, errors.New("it is empty")
	}
	r, root := &reader{}, document.Content[0]
	top := r.fields(root, "a definition")
	switch version := r.text(top["spec"], "spec"); version {
	case "1", "1.0", "1.1":
	case "":
		r.fail(root, `there is no spec; a pyvisa-sim definition begins with spec: "1.1"`)
	default:
		r.fail(top["spec"], "the spec is %s, and only 1.0 and 1.1 are known", spell.Quote(version))
	}
	f := &File{devices: r.mapping(top["devices"], "devices")}
	if len(f.devices) == 0 {
		r.fail(root, "there are no devices")
	}
	for _, e := range r.mapping(top["resources"], "resources") {
		f.resources = append(f.resources, r.resource(e))
	}
	return f, r.err
}

func (r *reader) resource(e entry) resource {
	res := resource{name: e.key, address: NoAddress, node: e.value}
	res.device = r.text(r.fields(e.value, "a resource")["device"], "device")
	m := resourceName.FindStringSubmatch(e.key)
	if m == nil {
		return res
	}
	res.class = strings.ToUpper(m[1]) + " INSTR"
	for _, class := range []string{"SOCKET", "RAW"} {
		if strings.HasSuffix(strings.ToUpper(e.key), "::"+class) {
			res.class = strings.ToUpper(m[1]) + " " + class
		}
	}
	if address, err := strconv.Atoi(m[2]); err == nil && res.class == gpibClass {
		res.address = address
	}
	return res
}

// Names lists the devices, in the file's order.
func (f *File) Names() []string { return spell.Names(f.devices, func(e entry) string { return e.key }) }

// Address is where the file puts a device on a GPIB, or [NoAddress].
func (f *File) Address(device string) int { return f.resourceOf(device, NoAddress).address }

// resourceOf prefers a device's resource at a GPIB address, then its first on a GPIB, and then its first of any kind.
func (f *File) resourceOf(device string, address int) resource {
	best, bestRank := resource{address: NoAddress}, 0
	for _, res := range f.resources {
		rank := 1
		switch {
		case res.device != device:
			continue
		case res.address != NoAddress && res.address == address:
			rank = 3
		case res.address != NoAddress:
			rank = 2
		}
		if rank > bestRank {
			best, bestRank = res, rank
		}
	}
	return best
}

// ErrWhichDevice marks the errors of [File.Device] that are in the choice of device, and not in the file.
var ErrWhichDevice = errors.New("name one of the file's devices")

// Device makes a device in its first state. The name is a device's or a resource's. With none, it is the file's only
// device, or else the one that a resource puts at the GPIB address.
func (f *File) Device(name string, address int) (*Device, error) {
	names, res := f.Names(), f.resourceOf(name, address)
	i := slices.IndexFunc(f.resources, func(res resource) bool { return res.name == name || name == "" && res.address == address })
	switch {
	case slices.Contains(names, name):
	case name == "" && len(names) == 1:
		name, res = names[0], f.resourceOf(names[0], address)
	case i >= 0:
		name, res = f.resources[i].device, f.resources[i]
	case name == "":
		const listed = 8
		return nil, fmt.Errorf("%w, such as %s", ErrWhichDevice, strings.Join(spell.Names(names[:min(len(names), listed)], spell.Quote), ", "))
	}
	r := &reader{}
	placement := r.fields(res.node, "a resource")
	if other := placement["filename"]; other != nil && i >= 0 {
		r.fail(other, "%s takes its device from another file; use that file as the definition", spell.Quote(res.name))
		return nil, r.err
	}
	found, err := spell.Find("device", name, names)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrWhichDevice, err)
	}
	if names[found] != name {
		return f.Device(names[found], address)
	}
	d := r.device(f.devices[found], res.class, r.fields(placement["channel_ids"], "channel_ids"))
	return d, r.err
}
