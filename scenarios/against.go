package scenarios

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/supplied"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// Against returns the scenario with a table of the caller's own values, which its
// campaigns then hold as models of kind supplied. Columns that are named as keys give the
// points; if the scenario varies such a key, or a setting given to [Load] sets one, the rows
// are matched to its points instead. docs/validation.md describes the table.
func (s *Scenario) Against(path string) (*Scenario, error) { return s.AgainstWithin(path, 0) }

// AgainstWithin is [Scenario.Against] with a tolerance: a value agrees if it lies within that share
// of the simulation's interval. A result folder keeps it with the table.
func (s *Scenario) AgainstWithin(path string, tolerance float64) (*Scenario, error) {
	if !(tolerance >= 0 && tolerance <= 1) {
		return nil, &InputError{fmt.Errorf("the tolerance is %g; allowed: a share from 0 to 1", tolerance)}
	}
	fork := *s
	fork.setup = s.setup.Fork()
	if err := fork.supply(path); err != nil {
		return classified[*Scenario](nil, err)
	}
	fork.supplied.Tolerance = tolerance
	return &fork, nil
}

func (s *Scenario) supply(path string) error {
	table, err := supplied.Read(path, s.setup.Keys)
	if err != nil {
		return err
	}
	s.supplied = table
	varied := s.setup.Sweep()
	if len(s.setup.Cases) > 0 || len(table.Rows[0].Params) == 0 || slices.ContainsFunc(table.Rows[0].Params, func(p results.Param) bool {
		key, _ := keys.Find(s.setup.Keys, p.Key) // the table has no others
		return slices.ContainsFunc(s.setup.Settings, func(set keys.Setting) bool {
			return set.Replaces(keys.Setting{Key: key}) && (set.File == "" || slices.Contains(varied, set.Key.Name))
		})
	}) {
		return nil
	}
	seen := map[string]bool{}
	for _, row := range table.Rows {
		if name := row.Params.String(); !seen[name] {
			own, err := s.caseOf(row, path)
			if err != nil {
				return err
			}
			seen[name], s.setup.Cases = true, append(s.setup.Cases, own)
		}
	}
	if points := s.setup.Count(); points > keys.MostPoints {
		return keys.BadInput(fmt.Errorf("%s makes %.0f points, and the limit is %d; split it", path, points, keys.MostPoints))
	}
	return nil
}

func (s *Scenario) caseOf(row supplied.Row, path string) (own keys.Settings, err error) {
	for _, p := range row.Params {
		key, _ := keys.Find(s.setup.Keys, p.Key)
		if prefix, name := key.File(p.Value); s.setup.Folder != "" && systems.IsFile(key, p.Value, "") {
			if name, err = filepath.Abs(name); err != nil {
				return nil, err
			}
			p.Value.Text = prefix + name
		}
		own = append(own, keys.Setting{Key: key, Values: []results.Value{p.Value}, Origin: keys.Origin{File: path, Line: row.Line}})
	}
	return own, nil
}

// Supply adds such a table to results that are at hand, in place of any earlier one, and
// judges it within their Tolerance. It returns notes on how the table was read.
func Supply(c *results.Campaign, path string) (notes []string, err error) {
	return classified(supplyResults(c, path))
}

func supplyResults(c *results.Campaign, path string) (notes []string, err error) {
	if len(c.Points) == 0 {
		return nil, keys.BadInput(fmt.Errorf("there are no results to set %s against", path))
	}
	points := make([]results.Params, len(c.Points))
	for i := range c.Points {
		points[i] = c.Points[i].Params
	}
	table, err := supplied.Read(path, systems.Find(c.Points[0].System).KeysOf(points))
	if err == nil {
		err = checkMeeting(table, points)
	}
	if err != nil {
		return nil, err
	}
	table.Tolerance = c.Tolerance
	return table.AddTo(c), nil
}

func checkMeeting(table *supplied.Table, points []results.Params) error {
	if table == nil || table.Meets(points) {
		return nil
	}
	var names []string
	for _, p := range table.Rows[0].Params {
		names = append(names, p.Key)
	}
	return keys.BadInput(fmt.Errorf("no row of %s is of a point here: its first has %s, and the first point %s",
		table.File, table.Rows[0].Params, points[0].Only(names)))
}

// CheckSupplied tests every supplied value against the simulation's interval, with each
// limit moved out by the tolerance, a share of it. What cannot be judged fails too.
// With the campaign's own Tolerance, the outcome is that of the values' verdicts.
func CheckSupplied(c *results.Campaign, tolerance float64) (tested int, failures []string) {
	return supplied.Check(c, tolerance)
}
