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

// progressBar shows progress on a terminal. In a log it writes a plain line now and then.
type progressBar struct {
	notes     io.Writer
	container *mpb.Progress
	bar       *mpb.Bar
	shown     int64
	log       *progressLog
}

func newProgressBar(stderr io.Writer) *progressBar {
	if file, ok := stderr.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return &progressBar{notes: stderr, log: newProgressLog(time.Now())}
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
	if p.log != nil {
		if line, due := p.log.line(time.Now(), share); due {
			p.note(line)
		}
	}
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

// progressLog spaces its lines out, so that a short run writes none and a run of days a few hundred.
type progressLog struct{ began, next time.Time }

const firstLogLine, longestLogGap = 15 * time.Second, 15 * time.Minute

func newProgressLog(now time.Time) *progressLog { return &progressLog{now, now.Add(firstLogLine)} }

func (l *progressLog) line(now time.Time, share float64) (line string, due bool) {
	if now.Before(l.next) || share >= 1 {
		return "", false
	}
	elapsed := now.Sub(l.began)
	l.next = now.Add(min(max(elapsed/2, firstLogLine), longestLogGap))
	line = fmt.Sprintf("progress: %d%% after %s", int(100*share), elapsed.Round(time.Second))
	if share >= 0.01 { // any less says nothing of the rest
		line += fmt.Sprintf(", about %s left", time.Duration(float64(elapsed)*(1-share)/share).Round(time.Second))
	}
	return line, true
}
