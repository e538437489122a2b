package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/report"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// task is what a client asks for. docs/protocol.md says which fields each one reads.
type task struct {
	Protocol    int               `json:"protocol"`
	Task        string            `json:"task"`
	Arguments   []string          `json:"arguments"`
	Policies    []string          `json:"policies"`
	Folder      string            `json:"folder"`
	Format      string            `json:"format"`
	All         bool              `json:"all"`
	Campaign    *results.Campaign `json:"campaign"`
	Count       int               `json:"count"`
	Actions     string            `json:"actions"`
	Observation string            `json:"observation"`
}

func (a *app) carryOut(ctx context.Context, c *client, t task, cancel func()) ending {
	served := &app{Program: a.Program, stdout: c.output(), stderr: writerFunc(func(line []byte) error { return c.tell(string(line)) })}
	switch t.Task {
	case "command":
		c.watch(cancel)
		return a.runFor(ctx, c, t)
	case "environments":
		return endingOf(served.environments(ctx, c, t))
	case "open":
		return endingOf(served.open(t.Folder))
	case "render":
		served.all = t.All
		return endingOf(served.render(t.Campaign, t.Format))
	}
	return endingOf(badInput(fmt.Errorf("there is no task %s; allowed: command | open | render | environments", text.Quote(t.Task))))
}

// runFor carries out a command line, which may name the client's policies.
func (a *app) runFor(ctx context.Context, c *client, t task) (end ending) {
	if len(t.Arguments) > 0 && t.Arguments[0] == "serve" {
		return endingOf(badInput(errors.New("the program is serving already")))
	}
	p := a.Program
	p.Plugins = slices.Concat(p.Plugins, scenarios.RemotePolicies(c, t.Policies...))
	end.Code = p.Run(ctx, append([]string{}, t.Arguments...), c.output(), writerFunc(func(line []byte) error {
		if problem, failed := strings.CutPrefix(string(line), p.Name+": "); failed {
			end.Error = strings.TrimSpace(problem)
			return nil
		}
		return c.tell(string(line))
	}))
	return end
}

func (a *app) environments(ctx context.Context, c *client, t task) error {
	if len(t.Arguments) == 0 {
		return badInput(errors.New("a scenario is missing, such as elastic"))
	}
	s, err := scenarios.Load(t.Arguments[0], t.Arguments[1:], a.Plugins...)
	if err != nil {
		return err
	}
	warn := func(warning string) { a.note("warning: " + warning) }
	return scenarios.Environments{Count: t.Count, Actions: t.Actions, Observation: t.Observation, Warn: warn}.Serve(ctx, s, c)
}

// open prints what a folder holds. Unlike merge, it computes nothing and writes no report.
func (a *app) open(dir string) error {
	stored, err := a.folder(dir).Read()
	if err != nil {
		return err
	}
	if len(stored.Missing) > 0 {
		a.note(fmt.Sprintf("warning: %s lacks %d of %d points; run the campaign again to compute them", dir, len(stored.Missing), stored.Jobs))
	}
	a.format = "json"
	return a.print(stored.Campaign)
}

// render writes results in another form, so that a client need not ask for all forms in advance.
func (a *app) render(c *results.Campaign, format string) error {
	if c == nil {
		return badInput(errors.New("the field campaign is missing"))
	}
	if a.format = format; format != "svg" {
		if err := a.checkFormat(); err != nil {
			return badInput(err)
		}
		return a.write(c)
	}
	image, err := report.Figure{}.Draw(c)
	if err != nil {
		return badInput(err)
	}
	_, err = a.stdout.Write(image.SVG)
	return err
}
