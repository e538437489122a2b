package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/shell"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

//go:embed page.html
var pageTemplate string

// page is all that the template shows.
type page struct {
	Title, Summary, Version string
	Notices, Findings       []string
	Standings               []standing
	Figures                 []shownFigure
	Warnings                []warning
	WarningsNote            string
	Tables                  []table
	Files                   []link
	Command, Scenario       string
}

// shownFigure carries its own image, so that the page can travel alone.
type shownFigure struct {
	Number  int
	Caption string
	Source  template.URL
	Files   []link
}

type link struct{ Text, Target string }

type warning struct{ Text, Where string }

func dataURL(svg []byte) template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
}

// newPage describes the campaign, with no results yet.
func (r *report) newPage() *page {
	m := r.manifest
	p := &page{
		Title: cmp.Or(m.Title, "lambdaloss "+m.Command), Version: m.Version, Scenario: m.Scenario,
		Command: shell.Join(slices.Concat([]string{"lambdaloss", m.Command, m.ScenarioFile}, m.Flags)),
	}
	// A comparison's job is a group of alternatives, of which all but one have a difference.
	if done := len(r.Points) - len(r.Differences); done < len(m.Jobs) {
		p.Notices = append(p.Notices, fmt.Sprintf("This report is incomplete: it has %d of the campaign's %s.", done, text.Count(len(m.Jobs), "part")))
	}
	if len(r.Points) > 0 {
		first := r.Points[0]
		p.Title = cmp.Or(m.Title, p.Title+" "+first.System)
		p.Summary = fmt.Sprintf("System %s, %s. %s", first.System, text.Count(len(r.Points), "point"), r.fixedSettings())
	}
	return p
}

// fixedSettings lists the keys of the system that all points share.
func (r *report) fixedSettings() string {
	return filtered(r.Points[0].Params, func(param results.Param) bool {
		return !layout.OfTheRun(param.Key) && !slices.ContainsFunc(r.Points, func(p results.Point) bool { return p.Params.Get(param.Key) != param.Value })
	}).String()
}

// warnings gives each warning once, with the points that raised it.
func (r *report) warnings() (shown []warning, note string) {
	const mostWarnings, mostPlaces = 50, 3
	var raised []warning
	for i := range r.Points {
		for _, text := range r.Points[i].Warnings {
			raised = append(raised, warning{text, settings(r.Swept(&r.Points[i]))})
		}
	}
	groups := groupBy(raised, func(w warning) string { return w.Text })
	if len(groups) > mostWarnings {
		note = fmt.Sprintf("Only %d of %d warnings are shown; lambdaloss merge --format json gives them all.", mostWarnings, len(groups))
	}
	return mapped(spread(groups, mostWarnings), func(same []warning) warning {
		places := distinct(same, func(w warning) string { return w.Where })
		where := strings.Join(places[:min(len(places), mostPlaces)], "; ")
		switch {
		case len(same) >= len(r.Points) && where != "":
			where = "every point"
		case len(places) > mostPlaces:
			where += fmt.Sprintf("; and %d more", len(places)-mostPlaces)
		}
		return warning{same[0].Text, where}
	}), note
}

func (p *page) html() ([]byte, error) {
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, p)
	return out.Bytes(), err
}
