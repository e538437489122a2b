package main

import (
	"fmt"
	"io"
	"os"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

const barSteps = 10_000

// progressBar shows progress on a terminal. Elsewhere it only passes notes on.
type progressBar struct {
	notes     io.Writer
	container *mpb.Progress
	bar       *mpb.Bar
	shown     int64
}

func newProgressBar(stderr io.Writer) *progressBar {
	if file, ok := stderr.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return &progressBar{notes: stderr}
	}
	container := mpb.New(mpb.WithOutput(stderr), mpb.WithWidth(50))
	return &progressBar{notes: container, container: container, bar: container.AddBar(barSteps+1,
		mpb.PrependDecorators(decor.Percentage(decor.WC{W: 5})),
		mpb.AppendDecorators(decor.Name("ETA "), decor.AverageETA(decor.ET_STYLE_GO)))}
}

func (p *progressBar) visible() bool { return p.bar != nil }

func (p *progressBar) advance(share float64) {
	if step := int64(share * barSteps); p.visible() && step != p.shown {
		p.shown = step
		p.bar.SetCurrent(step)
	}
}

func (p *progressBar) note(message string) { fmt.Fprintln(p.notes, message) }

func (p *progressBar) close() {
	if p.visible() {
		p.bar.Abort(true)
		p.container.Wait()
	}
}
