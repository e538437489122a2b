// Package report turns a campaign into figures, tables and a page to share.
// docs/reports.md describes them.
//
// [Open] reads a result folder, whose report [Report.Write] writes. [Figure.Draw]
// makes one figure of any campaign, with no folder.
package report

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/internal/shell"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/figures"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/scenarios"
	"github.com/lambdaloss/lambdaloss/topology"
)

// Report is a result folder's campaign, about to be written up.
type Report struct {
	campaign *results.Campaign
	stored   *scenarios.Stored
	folder   folder.Folder
	added    []figures.Figure
	tables   []file
}

// Open reads the campaign that was last started in a folder, as far as it is
// finished. The report tells notify, which may be nil, of anything that the user should know.
func Open(dir string, notify func(message string)) (*Report, error) {
	if notify == nil {
		notify = func(string) {}
	}
	stored, err := scenarios.Folder{Dir: dir, Notify: notify}.Read()
	if err != nil {
		return nil, err
	}
	if len(stored.Missing) > 0 {
		notify(fmt.Sprintf("the report lacks %d of %d points, which are not in %s yet; merge lists them", len(stored.Missing), stored.Jobs, dir))
	}
	return &Report{campaign: stored.Campaign, stored: stored, folder: folder.Folder{Dir: dir, Notify: notify}}, nil
}

// Campaign returns the results. What is added to them appears in the report, and is not stored.
func (r *Report) Campaign() *results.Campaign { return r.campaign }

// Add puts a figure before the usual ones. It returns the path, less the extension, that its
// files will have. Later reports leave those files alone, unless they add the same figure.
func (r *Report) Add(f Figure) (string, error) {
	figure, err := f.of(r.source())
	if err != nil {
		return "", err
	}
	r.added = append(r.added, figure)
	return filepath.Join(r.folder.Dir, figureFolder, figure.Name), nil
}

func (r *Report) source() figures.Source {
	nodes := map[string][]chart.Node{}
	for name, places := range r.stored.Nodes {
		nodes[name] = lists.Map(places, func(p topology.Node) chart.Node { return chart.Node(p) })
	}
	return figures.Source{Campaign: r.campaign, Units: r.stored.Units, Nodes: nodes}
}

// newPage describes the campaign, with no results yet.
func (r *Report) newPage() *page {
	m := r.stored
	p := &page{
		Title: cmp.Or(m.Title, m.Program+" "+m.Command), Version: m.Version, Scenario: m.Scenario,
		Command: shell.Join(slices.Concat([]string{m.Program, m.Command, m.ScenarioFile}, m.Flags)),
	}
	if len(m.Missing) > 0 {
		p.Notices = append(p.Notices, fmt.Sprintf("This report is incomplete: it has %d of the campaign's %s.", m.Jobs-len(m.Missing), text.Count(m.Jobs, "part")))
	}
	if unjudged := r.campaign.Unjudged; len(unjudged) > 0 {
		p.Notices = append(p.Notices, fmt.Sprintf("Part of the supplied table could not be used, in %s, such as %s. --check counts each as a failure.", text.Count(len(unjudged), "case"), unjudged[0]))
	}
	if len(r.campaign.Points) > 0 {
		p.Title = cmp.Or(m.Title, p.Title+" "+r.campaign.Points[0].System)
	}
	return p
}

// Write puts the report into the folder, and returns the path of the page to open.
func (r *Report) Write(ctx context.Context) (string, error) {
	out, p := &writer{r.folder, map[string]bool{}}, r.newPage()
	if len(r.campaign.Points) > 0 {
		all, notices := figures.Standard(r.source())
		shown, lacking, err := out.figures(ctx, slices.Concat(r.added, all))
		if err != nil {
			return "", err
		}
		if len(lacking) > 0 {
			notices = append(notices, lackingNotice(lacking))
			r.folder.Notify(lackingNotice(lacking))
		}
		p.Figures, p.Notices = shown, append(p.Notices, notices...)
		p.describe(r.campaign)
	}
	for _, f := range append([]file{{"results.csv", r.campaign.WriteCSV}, {"table.tex", p.writeLaTeX}}, r.tables...) {
		target, err := out.write(ctx, f)
		if err != nil {
			return "", err
		}
		p.Files = append(p.Files, link{target, target})
	}
	path, err := r.folder.WriteFrom("index.html", p.writeHTML)
	if err != nil {
		return "", err
	}
	return path, out.prune()
}
