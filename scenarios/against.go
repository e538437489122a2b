package scenarios

import (
	"github.com/lambdaloss/lambdaloss/internal/campaign"
	"github.com/lambdaloss/lambdaloss/internal/campaign/supplied"
	"github.com/lambdaloss/lambdaloss/results"
)

// Against returns the scenario with a table of the caller's own values, which its
// campaigns then hold as models of kind supplied. Columns that are named as keys give the
// points; if the scenario varies such a key, or a setting given to [Load] sets one, the rows
// are matched to its points instead. docs/validation.md describes the table.
func (s *Scenario) Against(path string) (*Scenario, error) {
	study := campaign.Study{Setup: s.setup.Fork()}
	if err := study.Against(path); err != nil {
		return classified[*Scenario](nil, err)
	}
	return &Scenario{setup: study.Setup, title: s.title, supplied: study.Supplied}, nil
}

// Supply adds such a table to results that are at hand, in place of any earlier one.
// It returns notes on how the table was read.
func Supply(c *results.Campaign, path string) (notes []string, err error) {
	return classified(campaign.Supply(c, path))
}

// CheckSupplied tests every supplied value against the simulation's interval, with each
// limit moved out by the tolerance, a share of it. What cannot be judged fails too.
func CheckSupplied(c *results.Campaign, tolerance float64) (tested int, failures []string) {
	return supplied.Check(c, tolerance)
}
