package scenarios

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

func (s *Scenario) read(file text.File, plugins []Plugin) error {
	entries, err := keys.ReadYAML(file)
	if err != nil {
		return keys.BadInput(err)
	}
	heading := map[string]keys.Entry{}
	var rest []keys.Entry
	for _, entry := range entries {
		name, at := text.Fold(entry.Name), keys.Origin{File: file.Name, Line: entry.Line}
		switch first, twice := heading[name]; {
		case entry.IsOwn() || !slices.Contains(keys.Headings, name):
			rest = append(rest, entry)
		case twice:
			return at.Fault(fmt.Sprintf("%s is set twice, first on line %d", name, first.Line))
		case entry.Swept || entry.Items != nil:
			return at.Fault(name + " takes one value, and cannot be swept")
		default:
			heading[name] = entry
		}
	}
	named, allowed := heading["system"], "; allowed: "+strings.Join(Systems(), " | ")
	system := systems.Find(named.Text)
	if named.Text == "" {
		return keys.Origin{File: file.Name, Line: max(named.Line, 1)}.Fault(`a line such as "system: port" is missing` + allowed)
	} else if system == nil {
		return keys.Origin{File: file.Name, Line: named.Line}.Fault("unknown system " + text.Quote(named.Text) + keys.Suggest(named.Text, Systems()) + allowed)
	}
	s.title = heading["title"].Text
	if err := s.use(system, plugins); err != nil {
		return err
	}
	if folder := heading["folder"].Text; folder != "" {
		s.setup.Folder = keys.Within(filepath.Dir(file.Name), folder)
	}
	if rest, err = s.offer(file.Name, rest); err != nil {
		return err
	}
	for _, entry := range rest {
		if entry.Case > len(s.setup.Cases) {
			s.setup.Cases = append(s.setup.Cases, nil)
		} else if err := s.set(entry, keys.Origin{File: file.Name, Line: entry.Line}); err != nil {
			return err
		}
	}
	return s.checkOwn()
}

// offer reads the alternatives' names, and sweeps them all until a setting chooses among them.
func (s *Scenario) offer(file string, entries []keys.Entry) (rest []keys.Entry, err error) {
	const mostAlternatives = 100
	var all keys.Alternatives
	var names []results.Value
	for _, entry := range entries {
		if entry.Alternative <= len(all) {
			rest = append(rest, entry)
			continue
		}
		if err = all.CheckName(entry.Name); len(all) == mostAlternatives {
			err = fmt.Errorf("there are too many alternatives; the limit is %d", mostAlternatives)
		}
		if err != nil {
			return nil, keys.Origin{File: file, Line: entry.Line}.Fault(err.Error())
		}
		all, names = append(all, keys.Alternative{Name: entry.Name}), append(names, results.Value{Text: entry.Name})
	}
	if all != nil {
		s.setup.Settings = keys.Settings{{Key: s.setup.Offer(all), Values: names, Origin: keys.Origin{File: file}}}
	}
	return rest, nil
}

// checkOwn refuses a key of a case or an alternative that would undo a sweep.
func (s *Scenario) checkOwn() error {
	for _, own := range s.setup.Own() {
		if i := slices.IndexFunc(s.setup.Settings, own.Replaces); i >= 0 && len(s.setup.Settings[i].Values) > 1 {
			swept := s.setup.Settings[i]
			if s.setup.Alternatives.Set(swept.Key) {
				return own.Fault(fmt.Sprintf("%s is set in an alternative, but line %d sweeps %s in all of them; take out one or the other", own.Key.Name, swept.Line, swept.Key.Name))
			}
			return own.Fault(fmt.Sprintf("%s is set in a case, but line %d sweeps %s in all of them; give each case its own list", own.Key.Name, swept.Line, swept.Key.Name))
		}
	}
	for _, own := range slices.Concat(s.setup.Cases...) {
		if len(own.Values) > 1 && s.setup.Alternatives.Set(own.Key) {
			return own.Fault(own.Key.Name + " is swept in a case, but an alternative sets it; take out one or the other")
		}
	}
	return s.setup.CheckNames()
}
