// Package tsgen writes the TypeScript types of the JSON that encoding/json makes of Go values.
//
// It works from reflection and not from source, so that it can start from a table that is built at run time. Its output
// is sorted and has one member to a line, so that two changes seldom conflict.
package tsgen

import (
	"cmp"
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Generator collects an interface for each named struct that it meets.
type Generator struct {
	// Names gives some types another name than Go's.
	Names map[reflect.Type]string
	// Values makes some string types a union of their values.
	Values map[reflect.Type][]string

	owners     map[string]reflect.Type // The Go type behind each interface.
	interfaces map[string][]string     // The members of each interface.
	err        error
}

// Type returns the TypeScript for a Go type. A pointer may be null; a slice or a map is taken never to be nil.
func (g *Generator) Type(t reflect.Type) string {
	pointer := reflect.PointerTo(t)
	switch {
	case g.Values[t] != nil:
		var quoted []string
		for _, v := range g.Values[t] {
			quoted = append(quoted, strconv.Quote(v))
		}
		return strings.Join(quoted, " | ")
	case pointer.Implements(reflect.TypeFor[json.Marshaler]()):
		return "unknown"
	case pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return "string"
	case t.ConvertibleTo(reflect.TypeFor[float64]()):
		return "number"
	}
	switch t.Kind() {
	case reflect.Bool:
		return "boolean"
	case reflect.String:
		return "string"
	case reflect.Interface:
		return "unknown"
	case reflect.Pointer:
		return g.Type(t.Elem()) + " | null"
	case reflect.Map:
		return "Record<string, " + g.Type(t.Elem()) + ">"
	case reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{g.Type(t.Elem())}, t.Len()), ", ") + "]"
	case reflect.Slice:
		return g.sliceType(t.Elem())
	case reflect.Struct:
		return g.structType(t)
	}
	g.err = errors.Join(g.err, fmt.Errorf("%v has no form in JSON", t))
	return "never"
}

func (g *Generator) sliceType(element reflect.Type) string {
	if element.Kind() == reflect.Uint8 {
		return "string" // Bytes go as base64.
	}
	text := g.Type(element)
	if strings.Contains(text, " | ") {
		return "(" + text + ")[]"
	}
	return text + "[]"
}

func (g *Generator) structType(t reflect.Type) string {
	if t.Name() == "" {
		return Object(g.Members(t))
	}
	name := cmp.Or(g.Names[t], strings.ToUpper(t.Name()[:1])+t.Name()[1:])
	owner, known := g.owners[name]
	if known {
		if owner != t {
			g.err = errors.Join(g.err, fmt.Errorf("%v and %v would both be %s in TypeScript: give one another name", owner, t, name))
		}
		return name
	}
	if g.owners == nil {
		g.owners = map[string]reflect.Type{}
	}
	g.owners[name] = t // Before the members, which may lead back to t.
	g.Declare(name, g.Members(t))
	return name
}

// Members returns a struct's fields as "name: type", sorted. The fields of an embedded struct are among them.
func (g *Generator) Members(t reflect.Type) []string {
	byName := g.membersByName(t)
	return slices.Sorted(maps.Values(byName))
}

func (g *Generator) membersByName(t reflect.Type) map[string]string {
	own, promoted := map[string]string{}, map[string]string{}
	for field := range t.Fields() {
		tag := field.Tag.Get("json")
		options := strings.Split(tag, ",")
		embedded := field.Anonymous && options[0] == "" && field.Type.Kind() == reflect.Struct
		switch {
		case embedded:
			maps.Copy(promoted, g.membersByName(field.Type))
		case field.IsExported() && tag != "-":
			name := cmp.Or(options[0], field.Name)
			own[name] = g.member(name, field.Type, options[1:])
		}
	}
	maps.Copy(promoted, own) // A struct's own field hides a promoted one.
	return promoted
}

func (g *Generator) member(name string, t reflect.Type, options []string) string {
	optional := slices.Contains(options, "omitempty") || slices.Contains(options, "omitzero")
	if optional {
		name += "?"
	}
	if optional && t.Kind() == reflect.Pointer {
		t = t.Elem() // A nil pointer is left out, and so is never null.
	}
	if slices.Contains(options, "string") {
		return name + ": string"
	}
	return name + ": " + g.Type(t)
}

// Object writes members as an object type on one line.
func Object(members []string) string { return "{ " + strings.Join(members, "; ") + " }" }

// Declare adds an interface with the given members.
func (g *Generator) Declare(name string, members []string) {
	if g.interfaces == nil {
		g.interfaces = map[string][]string{}
	}
	_, taken := g.interfaces[name]
	if taken {
		g.err = errors.Join(g.err, fmt.Errorf("the interface %s is declared twice", name))
	}
	g.interfaces[name] = slices.Sorted(slices.Values(members))
}

// Source returns every interface, each after a blank line.
func (g *Generator) Source() (string, error) {
	var out strings.Builder
	for _, name := range slices.Sorted(maps.Keys(g.interfaces)) {
		fmt.Fprintf(&out, "\nexport interface %s {\n", name)
		for _, member := range g.interfaces[name] {
			fmt.Fprintf(&out, "  %s;\n", member)
		}
		out.WriteString("}\n")
	}
	return out.String(), g.err
}
