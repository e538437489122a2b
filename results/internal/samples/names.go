package samples

import (
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// Names writes a campaign's coordinates for print. It holds the short names of files.
type Names map[results.Param]string

// NamesOf gives each file among the swept values the shortest name that tells it from the key's other values.
func NamesOf(c *results.Campaign) Names {
	names := Names{}
	for _, key := range lists.Filter(c.Sweep, func(key string) bool { return !words.HoldsNames(key) }) {
		values := lists.Distinct(c.Points, func(p results.Point) string { return c.Swept(&p).Get(key).Text })
		for value, title := range words.Titles(values) {
			names[results.Param{Key: key, Value: results.Value{Text: value}}] = title
		}
	}
	return names
}

// Value writes a coordinate's value. The name of an alternative stays as the user wrote it.
func (n Names) Value(p results.Param) string {
	switch {
	case p.Value.Text == "":
		return words.Number(p.Value.Number)
	case words.HoldsNames(p.Key) || strings.Contains(p.Key, " "):
		return p.Value.Text
	case n[p] != "":
		return n[p]
	}
	return words.Value(p.Value.Text)
}

// Setting writes a coordinate. The text of an added one speaks for itself, and so does an alternative's name.
func (n Names) Setting(p results.Param) string {
	if words.HoldsNames(p.Key) || strings.Contains(p.Key, " ") && p.Value.Text != "" {
		return n.Value(p)
	}
	return words.Setting(p.Key, n.Value(p))
}

// Settings writes coordinates.
func (n Names) Settings(params results.Params) string {
	return strings.Join(lists.Map(params, n.Setting), ", ")
}

// Rival names an alternative of a comparison. A word needs no key beside it, and a number does.
func (n Names) Rival(p results.Param) string {
	if p.Value.Text != "" {
		return n.Value(p)
	}
	return n.Setting(p)
}

// ModelLabel names a model for print. The user's names stay as they are.
func ModelLabel(m *results.Model) string {
	if m.Kind == results.Supplied {
		return m.Name
	}
	return words.Model(m.Name)
}
