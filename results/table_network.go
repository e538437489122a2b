package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/layout"
)

// networkTables sums up the pairs and fibres of a network.
func (c page) networkTables() []string {
	shown := 5
	if len(c.Points) > 1 {
		shown = 2
	}
	var worst, busiest []row
	var errors []pairErrors
	for i := range c.Points {
		p := &c.Points[i]
		pairs := p.networkParts("blocking")
		worst = append(worst, pairs[:min(shown, len(pairs))]...)
		fibres := p.networkParts("utilization")
		busiest = append(busiest, fibres[:min(1, len(fibres))]...)
		errors = append(errors, errorsOf(pairs)...)
	}
	var tables []string
	if len(errors) > 0 {
		share := func(x float64) string { return layout.Number(100*x, 2) + "%" }
		tables = append(tables, "model error per pair\n"+c.Fit(layout.Table{Lead: append(
			sweptColumns(c.Sweep, errors, func(e pairErrors) Params { return e.worst.Params }),
			column("model", errors, func(e pairErrors) string { return e.model }),
			column("pairs", errors, func(e pairErrors) string { return fmt.Sprint(e.pairs) }),
			column("mean", errors, func(e pairErrors) string { return share(e.sum / float64(e.pairs)) }),
			column("largest", errors, func(e pairErrors) string { return share(e.largest) }),
			column("at", errors, func(e pairErrors) string { return e.worst.Scope }),
		)}))
	}
	if len(worst) > 0 {
		tables = append(tables, "blocking of the worst pairs (CSV and JSON have them all)\n"+c.Fit(c.measureTable(worst)))
	}
	if len(busiest) > 0 {
		tables = append(tables, "utilization of the busiest fibre\n"+c.Fit(c.measureTable(busiest)))
	}
	return tables
}

// networkParts lists a metric's pairs or fibres, from the largest value down. Those
// with only an upper bound cannot be ranked.
func (p *Point) networkParts(metric string) []row {
	var rows []row
	for k := range p.Measures {
		if m := &p.Measures[k]; m.Metric == metric && layout.OfNetworkPart(m.Scope) && (m.Simulated == nil || m.Simulated.Low > 0) {
			rows = append(rows, row{p, m})
		}
	}
	value := func(r row) float64 {
		if r.Simulated != nil {
			return r.Simulated.Estimate
		}
		return r.Models[0].Value
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(value(b), value(a)) })
	return rows
}

// pairErrors is a model's absolute relative error over the pairs that have a verdict.
type pairErrors struct {
	model        string
	pairs        int
	sum, largest float64
	worst        row
}

func errorsOf(pairs []row) []pairErrors {
	var all []pairErrors
	for _, r := range pairs {
		for _, m := range r.Models {
			if m.Error == nil || m.Verdict == Undecided {
				continue
			}
			i := slices.IndexFunc(all, func(e pairErrors) bool { return e.model == m.Name })
			if i < 0 {
				i, all = len(all), append(all, pairErrors{model: m.Name})
			}
			e, size := &all[i], math.Abs(*m.Error)
			e.pairs, e.sum = e.pairs+1, e.sum+size
			if size >= e.largest {
				e.largest, e.worst = size, r
			}
		}
	}
	return all
}
