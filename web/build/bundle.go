package main

import (
	"errors"
	"maps"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
)

// Each entry becomes one file that imports nothing but the editor's chunk.
var (
	entries = []string{
		"web/src/app/main.ts", "web/src/app/frame.ts", "web/src/styles/page.css", "web/src/styles/fonts.css",
		"web/src/embed/embed.ts", "web/src/embed/alone.ts", "web/src/embed/alone.css",
	}
	copied = []string{"web/src/app/index.html", "web/src/app/canvas.html", "web/src/embed/embed.html", "web/src/fonts/OFL.txt"}
)

func bundle() (files, error) {
	all, err := read(copied...)
	if err != nil {
		return nil, err
	}
	made, err := esbuild(entries, api.Plugin{Name: "editor on demand", Setup: func(b api.PluginBuild) {
		b.OnResolve(api.OnResolveOptions{Filter: `/codemirror$`}, func(api.OnResolveArgs) (api.OnResolveResult, error) {
			return api.OnResolveResult{Path: "./" + editorChunk, External: true}, nil
		})
	}})
	if err != nil {
		return nil, err
	}
	maps.Copy(all, made)
	all["browsers.js"], err = browserCheck()
	return all, err
}

// browserCheck is the script that tells a browser that it is too old, in JavaScript that such a browser can read.
func browserCheck() ([]byte, error) {
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{"web/src/app/browsers.ts"}, Bundle: true, Format: api.FormatIIFE, Target: api.ES2015,
		MinifyWhitespace: true, LogLevel: api.LogLevelWarning,
	})
	if len(result.Errors) > 0 {
		return nil, errors.New("the check of the browser has errors")
	}
	return result.OutputFiles[0].Contents, nil
}

func esbuild(entries []string, plugins ...api.Plugin) (files, error) {
	result := api.Build(api.BuildOptions{
		EntryPoints: entries, EntryNames: "[name]", AssetNames: "[name]", Outdir: "out",
		Bundle: true, Format: api.FormatESModule, Target: api.ES2022, LogLevel: api.LogLevelWarning,
		MinifyWhitespace: true, MinifySyntax: true, MinifyIdentifiers: true,
		Loader: map[string]api.Loader{".woff2": api.LoaderFile}, Plugins: plugins,
	})
	if len(result.Errors) > 0 {
		return nil, errors.New("the TypeScript or CSS has errors")
	}
	all := files{}
	for _, f := range result.OutputFiles {
		all[filepath.Base(f.Path)] = f.Contents
	}
	return all, nil
}
