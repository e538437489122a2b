package scenarios

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// Key describes one key of a scenario.
type Key struct {
	Name, Unit, Default string
	// Help says what the key means, and Allowed what values it takes.
	Help, Allowed string
	// Words are the values that are neither numbers nor files.
	Words []string
	// File says that the value may be a file.
	File bool
}

// Keys lists the keys of the scenario's system, and then those that every system has.
func (s *Scenario) Keys() []Key {
	var described []Key
	for _, k := range s.setup.Keys {
		described = append(described, Key{k.Name, k.Unit, k.Default, k.Help, k.Allowed(), slices.Clone(k.Examples()), k.Kind == keys.Path && k.Terms == "" || k.Kind == keys.Policy || k.OrFile})
	}
	return described
}

// YAML writes the scenario as a commented file with every key. Loaded again, from
// any folder, it gives the same results.
func (s *Scenario) YAML() string {
	var out strings.Builder
	fmt.Fprintf(&out, "system: %s\n", s.setup.System.Name)
	if s.title != "" {
		fmt.Fprintf(&out, "title: %s\n", strconv.Quote(s.title))
	}
	line := func(setting string, comment string) { fmt.Fprintf(&out, "%-28s # %s\n", setting, comment) }
	if slices.ContainsFunc(s.setup.All(), func(set keys.Setting) bool {
		return slices.ContainsFunc(set.Values, func(v results.Value) bool { return systems.IsFile(set.Key, v, s.setup.Folder) })
	}) {
		if folder, err := filepath.Abs(s.setup.Folder); err == nil {
			line("folder: "+strconv.Quote(folder), "paths are relative to this; without it, to this file")
		}
	}
	out.WriteString("\n")
	for _, k := range s.setup.Keys {
		switch set := s.setup.Settings.Of(k.Name); {
		case len(set.Values) == 1:
			line(k.Name+": "+yamlValue(set.Values[0]), comment(k))
		case set.Key != nil, strings.Contains(k.Name, "."), k.Name == keys.CaseKey: // only some points have it, or each its own
		case len(k.Rivals) > 0 || k.Yields: // set, it would not give way
			line("# "+k.Name+": "+k.Default, comment(k))
		default:
			line(k.Name+": "+k.Default, comment(k))
		}
	}
	if len(s.setup.Cases) > 0 {
		out.WriteString("\n")
		line("cases:", "keys that change together; a sweep runs within each case")
	}
	for _, own := range s.setup.Cases {
		out.WriteString("  - " + yamlMap(own) + "\n")
	}
	if len(s.setup.Alternatives) > 0 {
		out.WriteString("\n")
		line("alternatives:", "named rivals, each with keys of its own; compare pairs them")
	}
	for _, a := range s.setup.Alternatives {
		out.WriteString("  " + strconv.Quote(a.Name) + ": " + yamlMap(a.Settings) + "\n")
	}
	lists := slices.DeleteFunc(s.setup.Settings.Lists(), func(name string) bool { // unless it is chosen among them, they sweep by themselves
		set := s.setup.Settings.Of(name)
		return name == keys.AlternativeKey && slices.EqualFunc(set.Values, set.Key.Words, func(v results.Value, word string) bool { return v.Text == word })
	})
	if len(lists) == 0 {
		return out.String() + "\n# To sweep a key, give it a list: [a, b, c], or 0.1, 0.2, ..., 0.9\n"
	}
	out.WriteString("\n")
	line("sweep:", "every combination; the last key is the x axis")
	for _, name := range lists {
		set := s.setup.Settings.Of(name)
		line("  "+name+": "+yamlValues(set.Values), comment(set.Key))
	}
	return out.String()
}

func yamlMap(settings keys.Settings) string {
	var members []string
	for _, set := range settings {
		members = append(members, set.Key.Name+": "+yamlValues(set.Values))
	}
	return "{" + strings.Join(members, ", ") + "}"
}

func yamlValues(values []results.Value) string {
	items := make([]string, len(values))
	for i, v := range values {
		items[i] = yamlValue(v)
	}
	if len(items) == 1 {
		return items[0]
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func comment(k *keys.Key) string {
	text := k.Help
	if k.Unit != "" {
		text += ", in " + k.Unit
	}
	if k.Kind == keys.Word || k.Kind == keys.Policy {
		text += " (" + k.Allowed() + ")"
	}
	return text
}

var plainWord = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

func yamlValue(v results.Value) string {
	if v.Text == "" || plainWord.MatchString(v.Text) && v.Text != "null" {
		return v.String()
	}
	return strconv.Quote(v.Text)
}
