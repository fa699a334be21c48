// Package course holds the lessons under Learn. The page fetches them one by one, so the WebAssembly module must not
// import this package.
package course

import (
	"embed"
	"encoding/json"
	"fmt"

	"github.com/strobe/strobe/bench"
)

//go:embed *.yaml
var files embed.FS

// readLessons reads the lessons, in order.
func readLessons() (all []*bench.Bench, err error) {
	entries, _ := files.ReadDir(".") // An embedded folder can be read.
	for _, entry := range entries {
		source, _ := files.ReadFile(entry.Name())
		b, err := bench.ParseFrom(string(source), bench.Origin{File: entry.Name()})
		if err != nil {
			return nil, err
		}
		if b.Lesson == nil || b.Lesson.ID == "" {
			return nil, fmt.Errorf("%s needs a lesson with an id", entry.Name())
		}
		all = append(all, b)
	}
	return all, nil
}

// Site returns the files that the page fetches, by their paths: each lesson, and an index.
func Site() (map[string][]byte, error) {
	lessons, err := readLessons()
	if err != nil {
		return nil, err
	}
	site := map[string][]byte{}
	var index []map[string]string
	for _, b := range lessons {
		site["lessons/"+b.Lesson.ID+".yaml"] = []byte(b.Source())
		index = append(index, map[string]string{"id": b.Lesson.ID, "title": b.Title})
	}
	site["lessons/index.json"], err = json.Marshal(index)
	return site, err
}
