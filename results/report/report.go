// Package report turns a stored campaign into figures, tables and a page to
// share. docs/reports.md describes them.
package report

import (
	"bytes"
	"context"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

const figureFolder = "figures"

// report is a campaign being written up.
type report struct {
	*results.Campaign
	manifest *store.Manifest
	folder   store.Store
	// notices tell the reader of figures that could not be drawn.
	notices []string
	written map[string]bool
}

// Write puts the report into the campaign's folder, and returns the path of the file to open.
func Write(ctx context.Context, folder store.Store, manifest *store.Manifest, c *results.Campaign) (string, error) {
	r := &report{Campaign: c, manifest: manifest, folder: folder, written: map[string]bool{}}
	p, latex := r.newPage(), []byte("% The campaign has no results yet.\n")
	if len(c.Points) > 0 {
		var err error
		if p.Figures, err = r.writeFigures(ctx, r.figures()); err != nil {
			return "", err
		}
		p.Standings, p.Tables, p.Notices = r.standings(), r.tables(), append(p.Notices, slices.Compact(r.notices)...)
		p.Findings = r.findings(p.Standings)
		p.Warnings, p.WarningsNote = r.warnings()
		if len(p.Tables) > 0 {
			latex = p.Tables[0].latex()
		}
	}
	csv := bytes.NewBuffer(make([]byte, 0, r.csvSize()))
	if err := c.WriteCSV(csv); err != nil {
		return "", err
	}
	for _, f := range []file{{"results.csv", csv.Bytes()}, {"table.tex", latex}} {
		target, err := r.write(ctx, f)
		if err != nil {
			return "", err
		}
		p.Files = append(p.Files, link{target, target})
	}
	html, err := p.html()
	if err != nil {
		return "", err
	}
	path, err := folder.Write("index.html", html)
	if err != nil {
		return "", err
	}
	return path, folder.Prune(figureFolder, r.written)
}

// csvSize is a generous guess. A buffer that doubled its way to the rows of a large network would take three times the memory.
func (r *report) csvSize() int {
	const numbersWidth = 150
	size := 0
	for _, p := range r.Points {
		width := numbersWidth
		for _, param := range p.Params {
			width += len(param.Value.String()) + 1
		}
		for _, m := range p.Measures {
			size += (width + len(m.Scope)) * max(len(m.Models), 1)
		}
	}
	return size
}

type file struct {
	name string
	data []byte
}

// write stores a file, and returns the name that it got, as the page links to it.
func (r *report) write(ctx context.Context, f file) (string, error) {
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	path, err := r.folder.Write(f.name, f.data)
	r.written[path] = true
	return filepath.ToSlash(filepath.Join(filepath.Dir(f.name), filepath.Base(path))), err
}

func (r *report) writeFigures(ctx context.Context, figures []figure) ([]shownFigure, error) {
	images := make([]chart.Image, len(figures))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range figures {
		group.Go(func() (err error) {
			if err = context.Cause(ctx); err == nil {
				images[i], err = chart.Render(f.drawing)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	shown := make([]shownFigure, len(figures))
	for i, f := range figures {
		shown[i] = shownFigure{Number: i + 1, Caption: f.caption, Source: dataURL(images[i].SVG)}
		for _, format := range []file{{"svg", images[i].SVG}, {"pdf", images[i].PDF}, {"png", images[i].PNG}} {
			target, err := r.write(ctx, file{filepath.Join(figureFolder, f.name+"."+format.name), format.data})
			if err != nil {
				return nil, err
			}
			shown[i].Files = append(shown[i].Files, link{strings.ToUpper(format.name), target})
		}
	}
	return shown, nil
}
