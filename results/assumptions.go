package results

import (
	"encoding/json"
	"slices"
	"strings"
)

// Assumptions is a list of settings, such as "paths=1". It is held as one text so
// that records can be compared with ==, and is a list in JSON. "" is the empty list.
type Assumptions string

// Assume lists settings.
func Assume(settings ...string) Assumptions { return Assumptions(strings.Join(settings, "\n")) }

// List returns the settings.
func (a Assumptions) List() []string {
	return strings.FieldsFunc(string(a), func(r rune) bool { return r == '\n' })
}

// String writes the settings as they would be typed.
func (a Assumptions) String() string { return strings.Join(a.List(), " ") }

// MarshalJSON writes a list of strings.
func (a Assumptions) MarshalJSON() ([]byte, error) { return json.Marshal(a.List()) }

// UnmarshalJSON reads a list of strings.
func (a *Assumptions) UnmarshalJSON(data []byte) error {
	var settings []string
	err := json.Unmarshal(data, &settings)
	*a = Assume(settings...)
	return err
}

// OnlyShapes reports whether there are assumptions, and all of them are that a
// period is exponential.
func (a Assumptions) OnlyShapes() bool {
	return a != "" && !slices.ContainsFunc(a.List(), func(setting string) bool { return !strings.HasSuffix(setting, "=exp") })
}

// Exponential returns the best model that differs from the point only in taking its periods to be exponential, or nil.
// It may be an approximation, so the effect of the shapes is not the distance from it, but the measure's Gap.
func (m *Measure) Exponential() *Model {
	if i := slices.IndexFunc(m.Models, func(m Model) bool { return m.Assumes.OnlyShapes() }); i >= 0 {
		return &m.Models[i]
	}
	return nil
}

// Models names the campaign's models in the order in which to show them: those supplied,
// then the program's own from the best down, then those that were made for other cases, and last the bounds.
func (c *Campaign) Models() []string {
	const supplied, reference, applies, ofAnotherCase, bound = 0, 1, 2, 3, 4
	var names []string
	classes := map[string]int{}
	for i := range c.Points {
		for k := range c.Points[i].Measures {
			measure := &c.Points[i].Measures[k]
			for _, m := range measure.Models {
				class := ofAnotherCase
				switch {
				case m.Kind == Supplied:
					class = supplied
				case m.Kind == Bound:
					class = bound
				case k == 0 && (m.Kind == Exact || measure.Gap != nil && measure.Gap.From == m.Name):
					class = reference
				case m.Assumes == "":
					class = applies
				}
				known, seen := classes[m.Name]
				if !seen {
					names, known = append(names, m.Name), class
				}
				classes[m.Name] = min(known, class)
			}
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return classes[a] - classes[b] })
	return names
}
