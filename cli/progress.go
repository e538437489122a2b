package cli

import (
	"fmt"
	"io"
	"os"
	"time"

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
	began := time.Now()
	eta := func(s decor.Statistics) string {
		if s.Current == 0 { // pilots and models give no estimate
			return "working"
		}
		return "ETA " + (time.Since(began) / time.Duration(s.Current) * time.Duration(s.Total-s.Current)).Round(time.Second).String()
	}
	container := mpb.New(mpb.WithOutput(stderr), mpb.WithWidth(50))
	return &progressBar{notes: container, container: container, bar: container.AddBar(barSteps+1,
		mpb.PrependDecorators(decor.Percentage(decor.WC{W: 5})),
		mpb.AppendDecorators(decor.Any(eta)))}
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
