package systems

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

func parseSizes(typed string) (sizes []flexgrid.Size, err error) {
	const mostSizes = 10_000
	for term := range strings.SplitSeq(typed, "+") {
		values, weight, weighted := strings.Cut(term, ":")
		from, to, ranged := strings.Cut(values, "..")
		if !ranged {
			to = from
		}
		if !weighted {
			weight = "1"
		}
		least, leastErr := text.Number(from)
		most, mostErr := text.Number(to)
		each, weightErr := text.Number(weight)
		switch err := cmp.Or(leastErr, mostErr, weightErr); {
		case err != nil:
			return nil, err
		case ranged && (least != math.Trunc(least) || most != math.Trunc(most) || most < least):
			return nil, fmt.Errorf("the range %s must rise from one whole number to another", text.Quote(values))
		case most-least+float64(len(sizes)) >= mostSizes:
			return nil, fmt.Errorf("there are more than %d sizes", mostSizes)
		}
		for step := 0; step <= int(most-least) && each != 0; step++ {
			sizes = append(sizes, flexgrid.Size{Value: least + float64(step), Weight: each})
		}
	}
	return sizes, nil
}

func parseModulations(typed string) (modulations []flexgrid.Modulation, err error) {
	for term := range strings.SplitSeq(typed, "+") {
		bits, reach, found := strings.Cut(term, ":")
		m := flexgrid.Modulation{ReachKm: math.Inf(1)}
		if !found {
			return nil, fmt.Errorf("%s has no reach", text.Quote(term))
		}
		if m.Bits, err = text.Number(bits); err == nil && text.Fold(reach) != "inf" {
			m.ReachKm, err = text.Number(reach)
		}
		if err != nil {
			return nil, err
		}
		modulations = append(modulations, m)
	}
	return modulations, nil
}
