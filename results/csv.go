package results

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/layout"
)

// WriteCSV writes a row per point, measure and model, with a column per key. A
// comparison adds two rows per difference, under the parameters of its B.
func (c *Campaign) WriteCSV(w io.Writer) error {
	if len(c.Points) == 0 {
		return nil
	}
	out := csv.NewWriter(w)
	// A failed write sticks in out, and is returned at the end.
	write := func(parts ...[]string) { _ = out.Write(slices.Concat(parts...)) }

	first, header := &c.Points[0], []string{"system"}
	for _, p := range first.Params {
		header = append(header, p.Key)
	}
	header = append(header, "engine_used", "arrivals_measured")
	var trailer []string
	switch {
	case first.Sizing != nil:
		header = append(header, "for", "target", "answer", "short_value", "short_blocking", "verified")
		trailer = []string{"settled_by", "range_low", "range_high", "short_estimate", "short_low", "short_high", "short_bound"}
	case len(c.Rankings) > 0:
		trailer = []string{"rank", "tied", "from_best", "from_best_low", "from_best_high"}
	}
	write(header, []string{"metric", "scope", "estimate", "low", "high", "bound"}, modelHeader, trailer)

	for i := range c.Points {
		p := &c.Points[i]
		point := slices.Concat(paramCells(p.System, p.Params), []string{p.Engine, strconv.FormatInt(p.Arrivals, 10)}, sizingCells(p.Sizing))
		end := settlementCells(p.Sizing)
		if len(c.Rankings) > 0 {
			end = rankCells(c.ranked(p))
		}
		for _, m := range p.Measures {
			measure := append([]string{m.Metric, layout.Inert(m.Scope)}, intervalCells(m.Simulated)...)
			if len(m.Models) == 0 {
				write(point, measure, make([]string, len(modelHeader)), end)
			}
			for _, model := range m.Models {
				write(point, measure, modelCells(model), end)
			}
		}
	}
	for _, d := range c.Differences {
		metric, scope := d.Compared()
		point, against := append(paramCells(first.System, d.Params), "", ""), "against:"+d.A.String()
		if scope != "all" {
			against = scope + " " + against
		}
		rest, verdict := make([]string, len(modelHeader)+len(trailer)), "~"
		if d.Significant {
			verdict = "significant"
		}
		rest[slices.Index(modelHeader, "verdict")] = verdict
		write(point, []string{metric + "_difference", against}, intervalCells(&d.Interval), rest)
		write(point, []string{metric + "_relative_difference", against}, intervalCells(d.Relative), rest)
	}
	out.Flush()
	return out.Error()
}

var modelHeader = []string{"model", "kind", "value", "error", "verdict", "assumes", "half_width"}

func modelCells(m Model) []string {
	halfWidth := ""
	if m.HalfWidth > 0 {
		halfWidth = number(&m.HalfWidth)
	}
	return []string{layout.Inert(m.Name), string(m.Kind), number(&m.Value), number(m.Error), string(m.Verdict), m.Assumes.String(), halfWidth}
}

func paramCells(system string, params Params) []string {
	cells := []string{system}
	for _, p := range params {
		if p.Value.Text != "" {
			cells = append(cells, layout.Inert(p.Value.Text))
		} else {
			cells = append(cells, p.Value.String())
		}
	}
	return cells
}

func sizingCells(s *Sizing) []string {
	switch {
	case s == nil:
		return nil
	case s.Short == nil:
		return []string{s.For, number(&s.Target), number(s.Answer), "", "", s.Verified}
	}
	return []string{s.For, number(&s.Target), number(s.Answer), number(&s.Short.Value), number(&s.Short.Blocking), s.Verified}
}

func settlementCells(s *Sizing) []string {
	if s == nil {
		return nil
	}
	cells := []string{s.SettledBy.String(), "", ""}
	if s.Range != nil {
		cells[1], cells[2] = number(&s.Range.Low), number(&s.Range.High)
	}
	if s.Short == nil {
		return append(cells, intervalCells(nil)...)
	}
	return append(cells, intervalCells(s.Short.Simulated)...)
}

func rankCells(a *Alternative) []string {
	if a == nil {
		return make([]string, 5)
	}
	return append([]string{strconv.Itoa(a.Rank), strconv.FormatBool(a.Tied)}, intervalCells(a.FromBest)[:3]...)
}

func intervalCells(i *Interval) []string {
	if i == nil {
		return make([]string, 4)
	}
	return []string{number(&i.Estimate), number(&i.Low), number(&i.High), strconv.FormatBool(i.Bound)}
}

func number(x *float64) string {
	if x == nil {
		return ""
	}
	return strconv.FormatFloat(*x, 'g', 10, 64)
}
