package report

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/choice"
	"github.com/lambdaloss/lambdaloss/results/internal/figures"
)

const figureFolder = "figures"

// writer keeps track of a report's files.
type writer struct {
	folder  folder.Folder
	written map[string]bool
}

type file struct {
	name    string
	produce func(io.Writer) error
}

func fileOf(name string, data []byte) file {
	return file{name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}}
}

// write stores a file, and returns the name that it got, as the page links to it.
func (w *writer) write(ctx context.Context, f file) (string, error) {
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	path, err := w.folder.WriteFrom(f.name, f.produce)
	w.written[path] = true
	return filepath.ToSlash(filepath.Join(filepath.Dir(f.name), filepath.Base(path))), err
}

// figures also returns the characters that could not be drawn.
func (w *writer) figures(ctx context.Context, all []figures.Figure) (shown []shownFigure, lacking []rune, err error) {
	images, narrow := make([]chart.Image, len(all)), make([][]byte, len(all))
	var group errgroup.Group
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4)) // each bitmap takes up to 25 MB
	for i, f := range all {
		group.Go(func() (err error) {
			if err = context.Cause(ctx); err == nil {
				images[i], err = chart.Render(f.Drawing)
			}
			if err == nil {
				narrow[i], err = chart.SVG(f.Drawing.Narrow())
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, nil, err
	}
	for i, f := range all {
		one := newShownFigure(i+1, f.Caption, images[i].SVG, narrow[i])
		for _, format := range []file{fileOf("svg", images[i].SVG), fileOf("pdf", images[i].PDF), fileOf("png", images[i].PNG)} {
			target, err := w.write(ctx, file{filepath.Join(figureFolder, f.Name+"."+format.name), format.produce})
			if err != nil {
				return nil, nil, err
			}
			one.Files = append(one.Files, link{strings.ToUpper(format.name), target})
		}
		shown, lacking = append(shown, one), append(lacking, images[i].Lacking...)
	}
	return shown, lacking, nil
}

// prune removes the figures of earlier campaigns, but none that was asked for.
func (w *writer) prune() error {
	dir := filepath.Join(w.folder.Dir, figureFolder)
	entries, _ := os.ReadDir(dir) // Prune reports any failure
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), choice.Prefix) {
			w.written[filepath.Join(dir, entry.Name())] = true
		}
	}
	return w.folder.Prune(figureFolder, w.written)
}
