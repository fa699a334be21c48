// Package version says which release of Strobe is running.
package version

import "runtime/debug"

const module = "github.com/strobe/strobe"

// Stamped is the version that a build gave to the linker, if any.
var Stamped string

// String is the stamped version, or else the one that Go recorded for Strobe's module, or else "dev".
func String() string {
	if Stamped != "" {
		return Stamped
	}
	recorded := Module().Version
	if recorded == "" || recorded == "(devel)" {
		return "dev"
	}
	return recorded
}

// Module is Strobe's own module, whether the running program is Strobe or depends on it.
func Module() debug.Module {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return debug.Module{Path: module}
	}
	for _, dependency := range info.Deps {
		if dependency.Path != module {
			continue
		}
		if dependency.Replace != nil {
			return *dependency.Replace
		}
		return *dependency
	}
	return info.Main
}
