package main

import (
	"maps"
	"os"

	"github.com/strobe/strobe/internal/export"
	"github.com/strobe/strobe/internal/manual"
	"github.com/strobe/strobe/parts"
)

// manualSite is the manual, in its folder of the page.
func manualSite() (files, error) {
	pages, err := manual.Build(os.DirFS("docs"), parts.DescribeAll()...)
	if err != nil {
		return nil, err
	}
	made, err := esbuild([]string{"web/src/manual/manual.ts", "web/src/manual/manual.css"})
	maps.Copy(pages, made)
	all := files{}
	for name, data := range pages {
		all[export.ManualDir+"/"+name] = data
	}
	return all, err
}
