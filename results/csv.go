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
	if first.Sizing != nil {
		header = append(header, "for", "target", "answer", "short_value", "short_blocking", "verified")
	}
	write(header, []string{"metric", "scope", "estimate", "low", "high", "bound", "model", "kind", "value", "error", "verdict"})

	for i := range c.Points {
		p := &c.Points[i]
		point := slices.Concat(paramCells(p.System, p.Params), []string{p.Engine, strconv.FormatInt(p.Arrivals, 10)}, sizingCells(p.Sizing))
		for _, m := range p.Measures {
			measure := append([]string{m.Metric, layout.Inert(m.Scope)}, intervalCells(m.Simulated)...)
			if len(m.Models) == 0 {
				write(point, measure, make([]string, 5))
			}
			for _, model := range m.Models {
				write(point, measure, []string{model.Name, string(model.Kind), number(&model.Value), number(model.Error), string(model.Verdict)})
			}
		}
	}
	for _, d := range c.Differences {
		point, scope := append(paramCells(first.System, d.Params), "", ""), "against:"+d.A.String()
		verdict := []string{"", "", "", "", "~"}
		if d.Significant {
			verdict[4] = "significant"
		}
		write(point, []string{"blocking_difference", scope}, intervalCells(&d.Interval), verdict)
		write(point, []string{"blocking_relative_difference", scope}, intervalCells(d.Relative), verdict)
	}
	out.Flush()
	return out.Error()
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
