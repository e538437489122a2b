package samples

import (
	"path"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// RivalKey is the key whose values are the names that a scenario gives its alternatives.
const RivalKey = "alternative"

// Names writes a campaign's coordinates for print. It holds the short names of files.
type Names map[results.Param]string

// NamesOf gives each file among the swept values the shortest name that tells it from the key's other values.
func NamesOf(c *results.Campaign) Names {
	names := Names{}
	for _, key := range lists.Filter(c.Sweep, func(key string) bool { return key != RivalKey }) {
		values := lists.Distinct(c.Points, func(p results.Point) string { return c.Swept(&p).Get(key).Text })
		for _, shorten := range []func(string) string{fileName, scriptName} {
			for _, alike := range lists.GroupBy(values, func(text string) string { return words.Value(shorten(text)) }) {
				if short := shorten(alike[0]); len(alike) == 1 && short != alike[0] {
					names[results.Param{Key: key, Value: results.Value{Text: alike[0]}}] = words.Value(short)
				}
			}
		}
	}
	return names
}

func fileName(text string) string {
	if text == "" {
		return ""
	}
	return path.Base(strings.ReplaceAll(text, `\`, "/"))
}

func scriptName(text string) string { return strings.TrimSuffix(fileName(text), ".star") }

// Value writes a coordinate's value. The name of an alternative stays as the user wrote it.
func (n Names) Value(p results.Param) string {
	switch {
	case p.Value.Text == "":
		return words.Number(p.Value.Number)
	case p.Key == RivalKey || strings.Contains(p.Key, " "):
		return p.Value.Text
	case n[p] != "":
		return n[p]
	}
	return words.Value(p.Value.Text)
}

// Setting writes a coordinate. The text of an added one speaks for itself, and so does an alternative's name.
func (n Names) Setting(p results.Param) string {
	if p.Key == RivalKey || strings.Contains(p.Key, " ") && p.Value.Text != "" {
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
