package export

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// sourcesFile records where each bench of a folder came from. It holds digests, so that no path is published.
const sourcesFile = runtimeDir + "/sources.json"

// chooseNames renames each entry whose name belongs to a bench from elsewhere, and returns the new sourcesFile.
func chooseNames(dir string, entries []Entry) ([]byte, error) {
	sources := map[string]string{}
	if data, err := os.ReadFile(filepath.Join(dir, sourcesFile)); err == nil {
		if err := json.Unmarshal(data, &sources); err != nil || sources == nil {
			return nil, fmt.Errorf("%s is damaged; delete it to export over the benches that are there", filepath.Join(dir, sourcesFile))
		}
	}
	var chosen []string
	for i := range entries {
		e := &entries[i]
		digest := fmt.Sprintf("%.8x", sha256.Sum256([]byte(e.From)))
		taken := func(name string) bool {
			if owner, recorded := sources[name]; recorded {
				return owner != digest && (wasExported(dir, name) || slices.Contains(chosen, name))
			}
			// A folder from the first release has no record. There a bench may replace the export of its own name, unless that
			// name is only a default.
			return e.Unnamed && wasExported(dir, name)
		}
		stem := e.Name
		for n := 2; taken(e.Name); n++ {
			e.Name = fmt.Sprintf("%s-%d", stem, n)
		}
		sources[e.Name] = digest
		chosen = append(chosen, e.Name)
	}
	return json.MarshalIndent(sources, "", " ")
}
