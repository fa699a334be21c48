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
	maps.Copy(all, made)
	return all, err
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
