package part

import "io/fs"

// LibrarySources returns the text of each of the type's driver libraries, by file name.
func (t *Type) LibrarySources() map[string]string {
	sources := map[string]string{}
	if t.Libraries == nil {
		return sources
	}
	names, _ := fs.Glob(t.Libraries, "*.star") // Glob fails only for a malformed pattern.
	for _, name := range names {
		if source, err := fs.ReadFile(t.Libraries, name); err == nil {
			sources[name] = string(source)
		}
	}
	return sources
}
