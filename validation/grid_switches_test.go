package validation

import (
	"fmt"
	"strings"
)

const (
	fine  = "precision=0.015 max_arrivals=2e8"
	rough = "precision=0.03 max_arrivals=1e8"
	quick = "precision=0.02 max_arrivals=3e7"
)

var switchGrids = []grid{
	{name: "node", perDecade: 10, inLowest: 3, draw: drawNode, effort: "precision=0.01 max_arrivals=1.5e8", model: "refined", bound: 0.02},
	{name: "node-gamma", perDecade: 8, inLowest: 2, draw: withGamma(drawNode), effort: "precision=0.015 max_arrivals=8e7", model: "refined", bound: 0.03},
	{name: "port-gamma", perDecade: 8, inLowest: 3, draw: withGamma(drawPort), effort: "precision=0.01 max_arrivals=1e8", model: "refined", bound: 0.015},
	{name: "port-groups", perDecade: 6, inLowest: 2, draw: drawGroups, effort: quick, solvable: true, model: "refined", bound: 0.03},
	{name: "tandem", perDecade: 6, draw: drawTandem(4, 64), effort: fine, maySplit: true, model: "refined", bound: 0.03},
	{name: "tandem-wide", perDecade: 3, inLowest: 1, draw: drawTandem(65, 128), effort: quick, model: "refined", bound: 0.03},
	{name: "tandem-carried", perDecade: 3, draw: withKeys(drawTandem(4, 64), func(dice) string { return "holding=carried" }), effort: rough, model: "refined", bound: 0.06},
	{name: "hybrid", perDecade: 8, draw: drawHybrid(2, 32), effort: fine, solvable: true, model: "refined", bound: 0.01},
	{name: "hybrid-wide", perDecade: 2, inLowest: 1, draw: drawHybrid(33, 128), effort: "precision=0.02 max_arrivals=2e8", model: "refined", bound: 0.03},
	{name: "hybrid-gamma", perDecade: 6, draw: withGamma(drawHybrid(2, 32)), effort: fine, model: "refined", bound: 0.03},
}

// withKeys adds keys to a grid's cases.
func withKeys(draw func(dice) setting, keys func(dice) string) func(dice) setting {
	return func(r dice) setting {
		s, more := draw(r), keys(r)
		return setting{func(load float64) string { return s.at(load) + " " + more }, s.low, s.high}
	}
}

func withGamma(draw func(dice) setting) func(dice) setting {
	return withKeys(draw, func(r dice) string {
		return fmt.Sprintf("on_period=gamma:%.2g off_period=gamma:%.2g", r.logBetween(0.1, 5), r.logBetween(0.1, 5))
	})
}

func drawTandem(fewest, most int) func(dice) setting {
	return func(r dice) setting {
		links, wavelengths := 3+r.IntN(8), r.count(fewest, most)
		shape := func(stream string) string {
			return fmt.Sprintf("%[1]s_scv=%.2[2]g %[1]s_on_fraction=%.2[3]f", stream, r.logBetween(1, 16), r.between(0.1, 0.8))
		}
		shapes, local := shape("cross")+" "+shape("local"), r.logBetween(0.03, 1)
		return setting{func(load float64) string { // the load on the last link, were nothing lost
			cross := load * float64(wavelengths) / (1 + local*float64(links-1))
			return fmt.Sprintf("tandem links=%d wavelengths=%d cross_load=%.3g local_load=%.3g %s", links, wavelengths, cross, local*cross, shapes)
		}, 0.02, 1.5}
	}
}

func drawNode(r dice) setting {
	fibres, wavelengths := r.count(2, 16), r.count(4, 128)
	converters := 1 + int(r.logBetween(0.05, 1)*float64(fibres*wavelengths))
	reach := "range=" + oneOf(r, "full", "circular", "noncircular")
	if reach != "range=full" {
		reach += fmt.Sprintf(" degree=%d", 2*r.count(1, wavelengths/2))
	}
	reach += " policy=" + oneOf(r, "far", "near", "random")
	return setting{func(load float64) string {
		return fmt.Sprintf("node fibres=%d wavelengths=%d converters=%d %s load=%.3g", fibres, wavelengths, converters, reach, load)
	}, 0.02, 0.95}
}

func drawPort(r dice) setting {
	fibres, wavelengths := r.count(2, 16), r.count(2, 128)
	return setting{func(load float64) string {
		return fmt.Sprintf("port fibres=%d wavelengths=%d load=%.3g", fibres, wavelengths, load)
	}, 0.02, 1.8}
}

// drawGroups has two to four groups, whose heaviest sources are on for up to 95% of the time.
func drawGroups(r dice) setting {
	wavelengths, groups := r.count(2, 128), make([]string, 2+r.IntN(3))
	var total, heaviest float64
	for i := range groups {
		sources, weight := 1+int(r.logBetween(0.25, 8)*float64(wavelengths)), r.count(1, 30)
		groups[i] = fmt.Sprintf("%d:%d", sources, weight)
		total, heaviest = total+float64(sources*weight), max(heaviest, float64(weight))
	}
	return setting{func(load float64) string {
		return fmt.Sprintf("port wavelengths=%d source_groups=%s load=%.3g", wavelengths, strings.Join(groups, "+"), load)
	}, 0.02, min(1.8, 0.95*total/heaviest/float64(wavelengths))}
}

func drawHybrid(fewest, most int) func(dice) setting {
	return func(r dice) setting {
		wavelengths := r.count(fewest, most)
		sources := 1 + int(r.logBetween(1.25, 8)*float64(wavelengths))
		ratio, bursts := r.logBetween(1, 1000), r.between(0.1, 0.9)
		return setting{func(load float64) string {
			perSource := load * float64(wavelengths) / float64(sources)
			return fmt.Sprintf("hybrid sources=%d wavelengths=%d duration_ratio=%.3g burst_load=%.3g circuit_load=%.3g",
				sources, wavelengths, ratio, bursts*perSource, (1-bursts)*perSource)
		}, 0.02, 8}
	}
}
