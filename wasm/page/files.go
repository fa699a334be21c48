package page

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/owndata"
	"github.com/strobe/strobe/parts/part"
)

// benchFile is one of the open bench's files.
type benchFile struct {
	Name     string `json:"name"`
	Hash     string `json:"hash"`
	Size     int    `json:"size"`
	Detached bool   `json:"detached"` // The bench's text lacks the content, so the page must keep it.
	Present  bool   `json:"present"`
	// Parts lists the parts with a setting that names the file. Sent says whether it is the file that one of them sends.
	Parts []string `json:"parts"`
	Sent  bool     `json:"sent"`
}

type fileNameArgs struct {
	Name string `json:"name"`
}

// addFileArgs is an [owndata.Drop] of the file that the page has passed.
type addFileArgs struct {
	Name     string `json:"name"`
	Part     string `json:"part,omitempty"`
	Setting  string `json:"setting,omitempty"`
	DropTour bool   `json:"dropTour,omitempty"`
}

type partAtArgs struct {
	Point draw.Point `json:"point"`
}

// dropTarget is the part under a point. It is empty if there is none.
type dropTarget struct {
	Part string `json:"part"`
	Type string `json:"type"`
	// Settings lists the part's settings that name a file.
	Settings []string `json:"settings"`
}

type productsArgs struct {
	Name string `json:"name"` // The part's.
}

// product is a file that a part has made.
type product struct {
	Extension string `json:"extension"`
	Base64    string `json:"base64"`
}

func init() {
	section("files", onEdit, (*App).files)
	section("savable", onSelection, (*App).savable)

	query("dropTarget", (*App).dropTarget)
	query("addFile", (*App).addFile)
	command("giveFile", func(a *App, _ noArgs) error {
		data, err := a.passedFile()
		if err == nil {
			a.w.Doc.SupplyContent(data)
		}
		return err
	})
	command("removeFile", func(a *App, args fileNameArgs) error {
		return a.w.Doc.Edit(owndata.Remove(a.w.Doc.Bench, args.Name)...)
	})
	query("fileContent", func(a *App, args fileNameArgs) (string, error) {
		data, err := a.fileContent(args.Name)
		return base64.StdEncoding.EncodeToString(data), err
	})
	query("fileRuns", func(a *App, args fileNameArgs) (owndata.Runs, error) {
		data, err := a.fileContent(args.Name)
		if err != nil {
			return owndata.Runs{}, err
		}
		return owndata.RunsOf(a.w.Doc.Bench, args.Name, data)
	})
	query("standalone", func(a *App, _ noArgs) (string, error) { return a.w.Doc.Bench.Standalone(), nil })
	query("products", (*App).products)
}

func (a *App) files() []benchFile {
	b, all := a.w.Doc.Bench, []benchFile{}
	for _, f := range b.Files {
		listed := benchFile{Name: f.Name, Hash: f.Hash, Size: f.Size, Detached: f.Detached, Present: f.Data != nil, Parts: []string{}}
		for _, p := range b.Parts {
			for _, setting := range fileSettings(p) {
				if p.Settings.Text(setting) == f.Name {
					listed.Parts = append(listed.Parts, p.Name)
					listed.Sent = listed.Sent || setting == part.ParamFile
				}
			}
		}
		all = append(all, listed)
	}
	return all
}

func fileSettings(p *bench.Part) []string {
	names := []string{}
	for _, param := range p.Type.Params {
		if param.Kind == part.File {
			names = append(names, param.Name)
		}
	}
	return names
}

func (a *App) dropTarget(args partAtArgs) (dropTarget, error) {
	camera := a.w.Camera
	p := camera.Layout.Pick(camera.View.Back(args.Point)).Part
	if p == nil || !camera.Area.Contains(args.Point) {
		return dropTarget{Settings: []string{}}, nil
	}
	return dropTarget{Part: p.Name, Type: p.Type.Name, Settings: fileSettings(p)}, nil
}

func (a *App) passedFile() ([]byte, error) {
	file, size := a.host.TakeFile()
	if size > bench.MaxFileBytes {
		return nil, fmt.Errorf("it is over the limit of %d MiB", bench.MaxFileBytes>>20)
	}
	data := make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(file, 0, size), data)
	return data, err
}

// addFile returns a sentence that says what has become of the file.
func (a *App) addFile(args addFileArgs) (string, error) {
	data, err := a.passedFile()
	if err != nil {
		return "", err
	}
	drop := owndata.Drop{File: bench.NewFile(args.Name, data), Part: args.Part, Setting: args.Setting, DropTour: args.DropTour}
	ops, outcome, err := drop.Plan(a.w.Doc.Bench)
	if err != nil {
		return "", err
	}
	partsBefore := len(a.w.Doc.Bench.Parts)
	if err := a.w.Doc.AddFile(drop.File, ops...); err != nil {
		return "", err
	}
	for _, added := range a.w.Doc.Bench.Parts[partsBefore:] {
		outcome += " " + a.w.Editor.JoinABus(added)
	}
	a.w.Editor.PlayFromStart()
	return outcome, nil
}

func (a *App) fileContent(name string) ([]byte, error) {
	f := a.w.Doc.Bench.File(name)
	if f == nil || f.Data == nil {
		return nil, fmt.Errorf("the content of %s is not here", spell.Quote(name))
	}
	return f.Data, nil
}

// savable lists the extension of each file that the selected part makes.
func (a *App) savable() []string {
	extensions := []string{}
	p := a.w.Doc.Bench.Part(a.w.Selection.Primary.Part)
	if p == nil || p.Type.Products == nil || a.w.Doc.Captured() {
		return extensions
	}
	// A part makes the same kinds of file at any time, and they cost least at the start.
	start := *a.w.Doc.Run.Views[p.Name]
	start.At, start.Memo = 0, nil
	for _, made := range p.Type.Products(&start) {
		extensions = append(extensions, made.Extension())
	}
	return extensions
}

// products is what the named part has made by the playhead, as `strobe run --out` writes it.
func (a *App) products(args productsArgs) ([]product, error) {
	p := a.w.Doc.Bench.Part(args.Name)
	if p == nil || p.Type.Products == nil {
		return nil, errors.New("that part makes nothing to save")
	}
	all := []product{}
	for _, made := range p.Type.Products(a.w.Doc.Run.View(p.Name, a.w.Player.Shown())) {
		content, extension, err := made.File()
		if err != nil {
			return nil, err
		}
		all = append(all, product{extension, base64.StdEncoding.EncodeToString(content)})
	}
	return all, nil
}
