package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/verdict"
)

//go:embed page.html
var pageTemplate string

// page is all that the template shows.
type page struct {
	Title, Summary, Version string
	Notices                 []string
	Verdict                 verdict.Verdict
	Figures                 []shownFigure
	Warnings                []warning
	WarningsNote            string
	// Tables are shown and go into the LaTeX file. OtherTables are folded away.
	Tables, OtherTables []results.Table
	Files               []link
	Command, Scenario   string
	// HasSupplied says that the command alone would not give all that the page shows.
	HasSupplied bool
}

// shownFigure carries its own image, so that the page can travel alone.
type shownFigure struct {
	Number  int
	Caption string
	Source  template.URL
	// Narrow is for a phone, if it differs.
	Narrow template.Srcset
	Files  []link
}

type link struct{ Text, Target string }

type warning struct{ Text, Where string }

func newShownFigure(number int, caption string, svg, narrow []byte) shownFigure {
	dataURL := func(svg []byte) string { return "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg) }
	f := shownFigure{Number: number, Caption: caption, Source: template.URL(dataURL(svg))}
	if !bytes.Equal(svg, narrow) {
		f.Narrow = template.Srcset(dataURL(narrow))
	}
	return f
}

// describe fills in the results of a campaign that has some.
func (p *page) describe(c *results.Campaign) {
	p.Summary = fmt.Sprintf("System %s, %s. %s", c.Points[0].System, text.Count(len(c.Points), "point"), c.Fixed())
	p.Verdict, p.HasSupplied = verdict.Of(c), len(samples.Of(c, c.Points, samples.HasSupplied)) > 0
	p.Warnings, p.WarningsNote = warnings(c)
	// One point's overall blocking is a single row, which wants the other measures beside it.
	if p.Tables, p.OtherTables = c.Tables(); len(c.Points) == 1 && len(p.OtherTables) > 0 {
		p.Tables, p.OtherTables = append(p.Tables, p.OtherTables[0]), p.OtherTables[1:]
	}
}

// warnings gives each warning once, with the points that raised it.
func warnings(c *results.Campaign) (shown []warning, note string) {
	const mostWarnings, mostPlaces = 50, 3
	var raised []warning
	names := samples.NamesOf(c)
	for i := range c.Points {
		for _, text := range lists.Distinct(c.Points[i].Warnings, func(text string) string { return text }) {
			raised = append(raised, warning{text, names.Settings(samples.Place(c, &c.Points[i]))})
		}
	}
	groups := lists.GroupBy(raised, func(w warning) string { return w.Text })
	if len(groups) > mostWarnings {
		note = fmt.Sprintf("Only %d of %d warnings are shown; lambdaloss merge --format json gives them all.", mostWarnings, len(groups))
	}
	return lists.Map(lists.Spread(groups, mostWarnings), func(same []warning) warning {
		places := lists.Distinct(same, func(w warning) string { return w.Where })
		where := strings.Join(places[:min(len(places), mostPlaces)], "; ")
		switch {
		case len(same) >= len(c.Points) && where != "":
			where = "every point"
		case len(places) > mostPlaces:
			where += fmt.Sprintf("; and %d more", len(places)-mostPlaces)
		}
		return warning{same[0].Text, where}
	}), note
}

func (p *page) writeLaTeX(w io.Writer) (err error) {
	if len(p.Tables) == 0 {
		_, err = io.WriteString(w, "% The campaign has no results yet.\n")
	}
	for _, t := range p.Tables {
		err = errors.Join(err, t.WriteLaTeX(w))
	}
	return err
}

func (p *page) writeHTML(w io.Writer) error {
	// Tables escape their own text.
	t, err := template.New("page").Funcs(template.FuncMap{
		"trusted": func(html string) template.HTML { return template.HTML(html) },
		"tableHTML": func(t results.Table) (string, error) {
			var html strings.Builder
			err := t.WriteHTML(&html)
			return html.String(), err
		},
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}
