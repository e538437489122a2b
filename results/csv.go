package results

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
)

// WriteCSV writes a row per point, measure and model, with a column per key. A
// comparison adds two rows per difference, under the parameters of its B.
func (c *Campaign) WriteCSV(w io.Writer) error {
	if len(c.Points) == 0 {
		return nil
	}
	out, s := csv.NewWriter(w), c.newSheet()
	// A failed write sticks in out, and is returned at the end.
	write := func(parts ...[]string) { _ = out.Write(slices.Concat(parts...)) }
	write([]string{"system"}, s.keys, []string{"engine_used", "arrivals_measured"}, only(s.hasSizing, sizingHeader),
		[]string{"metric", "scope", "estimate", "low", "high", "bound"}, modelHeader, s.trailer())

	for _, p := range c.Contenders() {
		point := slices.Concat(s.paramCells(p.System, p.Params), []string{p.Engine, strconv.FormatInt(p.Arrivals, 10)}, only(s.hasSizing, sizingCells(p.Sizing)))
		standing := slices.Concat(only(s.hasSizing, settlementCells(p.Sizing)), only(s.hasLimit, limitCells(p.Sizing)), only(s.hasRanks, rankCells(p.Place)))
		for _, m := range p.Measures {
			measure, gap := append([]string{m.Metric, layout.Inert(m.Scope)}, intervalCells(m.Simulated)...), only(s.hasGaps, gapCells(m.Gap))
			if len(m.Models) == 0 {
				write(point, measure, blank(modelHeader), standing, gap, only(s.hasCautions, []string{""}))
			}
			for _, model := range m.Models {
				write(point, measure, modelCells(*m.Judged(model.Name, c.Tolerance)), standing, gap, only(s.hasCautions, []string{layout.Inert(model.Caution)}))
			}
		}
	}
	end := blank(s.trailer())
	for _, d := range c.Differences {
		metric, scope := d.Compared()
		question, against := blank(sizingHeader), "against:"+d.A.String()
		if d.For != "" {
			metric, question = "answer", sizingCells(&Sizing{For: d.For, Target: d.Target})
		} else if scope != "all" {
			against = layout.Inert(scope) + " " + against
		}
		point := slices.Concat(s.paramCells(c.Points[0].System, d.Params), []string{"", ""}, only(s.hasSizing, question))
		model, verdict := blank(modelHeader), "~"
		if d.Significant {
			verdict = "significant"
		}
		model[slices.Index(modelHeader, "verdict")] = verdict
		write(point, []string{metric + "_difference", against}, intervalCells(&d.Interval), model, end)
		write(point, []string{metric + "_relative_difference", against}, intervalCells(d.Relative), model, end)
	}
	out.Flush()
	return out.Error()
}

var (
	sizingHeader     = []string{"for", "target", "answer", "short_value", "short_blocking", "verified"}
	modelHeader      = []string{"model", "kind", "value", "error", "verdict", "assumes", "half_width"}
	settlementHeader = []string{"settled_by", "range_low", "range_high", "short_estimate", "short_low", "short_high", "short_bound"}
	limitHeader      = []string{"target_metric", "target_scope"}
	rankHeader       = []string{"rank", "tied", "from_best", "from_best_low", "from_best_high"}
	gapHeader        = []string{"gap", "gap_low", "gap_high", "gap_from"}
)

// sheet says which columns a campaign needs.
type sheet struct {
	keys                                                []string
	hasSizing, hasLimit, hasRanks, hasGaps, hasCautions bool
}

func (c *Campaign) newSheet() sheet {
	s := sheet{hasRanks: len(c.Rankings) > 0}
	for i := range c.Points {
		p := &c.Points[i]
		if s.hasSizing = s.hasSizing || p.Sizing != nil; !s.matches(p.Params) {
			for _, param := range p.Params {
				s.keys = lists.AppendNew(s.keys, param.Key)
			}
		}
		s.hasLimit = s.hasLimit || p.Sizing != nil && p.Metric+p.Scope != ""
		for _, m := range p.Measures {
			s.hasGaps = s.hasGaps || m.Gap != nil
			s.hasCautions = s.hasCautions || slices.ContainsFunc(m.Models, func(m Model) bool { return m.Caution != "" })
		}
	}
	return s
}

func (s sheet) trailer() []string {
	return slices.Concat(only(s.hasSizing, settlementHeader), only(s.hasLimit, limitHeader), only(s.hasRanks, rankHeader),
		only(s.hasGaps, gapHeader), only(s.hasCautions, []string{"caution"}))
}

func (s sheet) matches(params Params) bool {
	return slices.EqualFunc(s.keys, params, func(key string, p Param) bool { return key == p.Key })
}

// paramCells leaves a key empty if the point lacks it.
func (s sheet) paramCells(system string, params Params) []string {
	cells := append([]string{system}, blank(s.keys)...)
	for i, p := range params {
		if i >= len(s.keys) || s.keys[i] != p.Key {
			i = slices.Index(s.keys, p.Key)
		}
		switch {
		case i < 0: // a difference's key that no point has
		case p.Value.Text != "":
			cells[1+i] = layout.Inert(p.Value.Text)
		default:
			cells[1+i] = p.Value.String()
		}
	}
	return cells
}

func only(needed bool, cells []string) []string {
	if needed {
		return cells
	}
	return nil
}

func blank(header []string) []string { return make([]string, len(header)) }

func modelCells(m Model) []string {
	halfWidth := ""
	if m.HalfWidth > 0 {
		halfWidth = number(&m.HalfWidth)
	}
	return []string{layout.Inert(m.Name), string(m.Kind), number(&m.Value), number(m.Error), string(m.Verdict), m.Assumes.String(), halfWidth}
}

func gapCells(g *Gap) []string {
	if g == nil {
		return blank(gapHeader)
	}
	return append(intervalCells(&g.Interval)[:3], g.From)
}

func sizingCells(s *Sizing) []string {
	switch {
	case s == nil:
		return blank(sizingHeader)
	case s.Short == nil:
		return []string{s.For, number(&s.Target), number(s.Answer), "", "", s.Verified}
	}
	return []string{s.For, number(&s.Target), number(s.Answer), number(&s.Short.Value), number(&s.Short.Blocking), s.Verified}
}

func settlementCells(s *Sizing) []string {
	if s == nil {
		return blank(settlementHeader)
	}
	cells := []string{s.SettledBy.String(), "", ""}
	if s.Range != nil {
		cells[1], cells[2] = number(&s.Range.Low), number(&s.Range.High)
	}
	var short *Interval
	if s.Short != nil {
		short = s.Short.Simulated
	}
	return append(cells, intervalCells(short)...)
}

func limitCells(s *Sizing) []string {
	if s == nil {
		return blank(limitHeader)
	}
	metric, scope := s.Limited()
	return []string{metric, layout.Inert(scope)}
}

func rankCells(a *Alternative) []string {
	if a == nil {
		return blank(rankHeader)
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
