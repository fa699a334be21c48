// Package postlink rewrites the WebAssembly module that Go's linker makes, so that it runs faster and packs smaller.
//
// A goroutine must be able to leave a function and come back to the middle of it. So Go makes each function one loop
// round a br_table, the dispatcher, and sends every jump of the function through that. A browser's compiler then sees
// no loop, and no path on which a value could stay in a register. This package recovers each function's control flow
// graph, and writes its jumps as WebAssembly's own branches and loops. The dispatcher is left for coming back after a
// call, and for the jump that closes a loop with a call in it.
//
// It relies on the shape of what cmd/internal/obj/wasm writes. A function of another shape is left as it is.
package postlink

import (
	"encoding/binary"
	"errors"
	"slices"
)

// The parts of WebAssembly's binary format that are read here (the core specification, 5.5.2 and 7.4).
const (
	headerBytes      = 8
	customSection    = 0
	codeSection      = 10
	dataSection      = 11
	dataCountSection = 12
	functionNames    = 1 // A subsection of the custom section "name".
)

var errModule = errors.New("the linker's WebAssembly module has a form that this build does not know")

type section struct {
	id       uint64
	contents []byte
}

// Rewrite returns a module that does the same. The linker must have kept the functions' names, and the new module has
// them only with keepNames.
func Rewrite(module []byte, keepNames bool) ([]byte, error) {
	in := reader{rest: module}
	out := slices.Clone(in.bytes(headerBytes))
	var sections []section
	var names map[uint64]string
	for len(in.rest) > 0 && !in.failed {
		s := section{id: in.number(), contents: in.bytes(in.number())}
		found := readNames(s)
		if found != nil {
			names = found
		}
		if found == nil || keepNames {
			sections = append(sections, s)
		}
	}
	if in.failed {
		return nil, errModule
	}
	for _, s := range sections {
		var err error
		switch s.id {
		case dataCountSection: // The code would then name segments by their numbers.
			err = errModule
		case dataSection:
			s.contents, err = joinSegments(s.contents)
		case codeSection:
			s.contents, err = rewriteCode(s.contents, names)
		}
		if err != nil {
			return nil, err
		}
		out = appendSized(binary.AppendUvarint(out, s.id), s.contents)
	}
	return out, nil
}

func appendSized(out, contents []byte) []byte {
	return append(binary.AppendUvarint(out, uint64(len(contents))), contents...)
}

// readNames returns the names of the functions by their numbers, or nil if the section is not the one that has them.
func readNames(s section) map[uint64]string {
	in := reader{rest: s.contents}
	if s.id != customSection || string(in.bytes(in.number())) != "name" || in.number() != functionNames {
		return nil
	}
	in.number() // The subsection's size.
	names := map[uint64]string{}
	for n := in.number(); n > 0 && !in.failed; n-- {
		function := in.number()
		names[function] = string(in.bytes(in.number()))
	}
	return names
}

func rewriteCode(section []byte, names map[uint64]string) ([]byte, error) {
	runtime, err := findRuntime(names)
	if err != nil {
		return nil, err
	}
	in := reader{rest: section}
	count := in.number()
	out := binary.AppendUvarint(nil, count)
	var code []instruction
	for ; count > 0 && !in.failed; count-- {
		body := in.bytes(in.number())
		var locals []byte
		locals, code, err = readBody(body, code[:0])
		if err != nil {
			return nil, err
		}
		if f := readFunction(code, runtime); f != nil {
			body = f.write(slices.Clone(locals))
		}
		out = appendSized(out, body)
	}
	if in.failed {
		return nil, errModule
	}
	return out, nil
}

// readBody returns a function's declarations of locals, and appends its instructions to code.
func readBody(body []byte, code []instruction) (locals []byte, _ []instruction, err error) {
	in := reader{rest: body}
	for n := in.number(); n > 0 && !in.failed; n-- {
		in.number()
		in.bytes(1)
	}
	locals = body[:len(body)-len(in.rest)]
	for len(in.rest) > 0 && !in.failed {
		code = append(code, in.instruction())
	}
	if in.failed {
		return nil, nil, errModule
	}
	return locals, code, nil
}
