package campaign

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/campaign/supplied"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/results"
)

// Against makes the study one of a table of the user's values. The table's rows give the
// points, unless the scenario varies one of their keys or the command line sets one.
func (s *Study) Against(path string) error {
	table, err := supplied.Read(path, s.Keys)
	if err != nil {
		return err
	}
	s.Supplied = table
	varied := s.Sweep()
	if len(s.Cases) > 0 || len(table.Rows[0].Params) == 0 || slices.ContainsFunc(table.Rows[0].Params, func(p results.Param) bool {
		key, _ := keys.Find(s.Keys, p.Key) // the table has no others
		return slices.ContainsFunc(s.Settings, func(set keys.Setting) bool {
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
			seen[name], s.Cases = true, append(s.Cases, own)
		}
	}
	if points := s.Count(); points > keys.MostPoints {
		return keys.BadInput(fmt.Errorf("%s makes %.0f points, and the limit is %d; split it", path, points, keys.MostPoints))
	}
	return nil
}

func (s *Study) caseOf(row supplied.Row, path string) (own keys.Settings, err error) {
	for _, p := range row.Params {
		key, _ := keys.Find(s.Keys, p.Key)
		if prefix, name := key.File(p.Value); s.Folder != "" && systems.IsFile(key, p.Value, "") {
			if name, err = filepath.Abs(name); err != nil {
				return nil, err
			}
			p.Value.Text = prefix + name
		}
		own = append(own, keys.Setting{Key: key, Values: []results.Value{p.Value}, Origin: keys.Origin{File: path, Line: row.Line}})
	}
	return own, nil
}

// Supply sets a table of the user's values beside results that are at hand, and returns notes on it.
func Supply(c *results.Campaign, path string) (notes []string, err error) {
	if len(c.Points) == 0 || systems.Find(c.Points[0].System) == nil {
		return nil, keys.BadInput(fmt.Errorf("there are no results to set %s against", path))
	}
	var declared []*keys.Key
	points := make([]results.Params, len(c.Points))
	for _, k := range slices.Concat(systems.Find(c.Points[0].System).Keys, systems.RunKeys) {
		key := *k
		for i := range c.Points {
			points[i] = c.Points[i].Params
			if word := points[i].Get(k.Name).Text; k.Kind == keys.Policy && !keys.IsScript(word) && !slices.Contains(key.Words, word) {
				key.Words = append(slices.Clone(key.Words), word) // a plug-in
			}
		}
		declared = append(declared, &key)
	}
	table, err := supplied.Read(path, declared)
	if err == nil {
		err = checkMeeting(table, points)
	}
	if err != nil {
		return nil, err
	}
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
