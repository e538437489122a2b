package figures

import (
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

func TestEachClassOfLossIsASeries(t *testing.T) {
	for _, c := range []struct{ measures, figure, legend string }{
		{"blocking/group:1 blocking/group:2", "groups", "Group 1; Group 2"},
		{"blocking/fibre:hot blocking/fibre:other", "outputs", "Hot output; Other outputs"},
		{"blocking/burst preempted/burst", "losses", "Overall; Burst; Preempted"},
	} {
		source := sourceOf("load", []string{"1", "2"})
		for i := range source.Points {
			for name := range strings.FieldsSeq(c.measures) {
				m := source.Points[i].Measures[0]
				m.Metric, m.Scope, _ = strings.Cut(name, "/")
				source.Points[i].Measures = append(source.Points[i].Measures, m)
			}
		}
		all, _ := Standard(source)
		if i := slices.IndexFunc(all, func(f Figure) bool { return f.Name == c.figure }); i < 0 {
			t.Errorf("there is no figure %s", c.figure)
		} else if got := legend(all[i].Drawing.(chart.Plot)); !strings.HasPrefix(got, c.legend) {
			t.Errorf("the legend of %s is %q", c.figure, got)
		}
	}
}
