package scenarios

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// set adds a setting. One from the command line replaces the file's, and its rivals.
func (s *Scenario) set(entry keys.Entry, at keys.Origin) error {
	key, err := s.setup.Key(entry.Name)
	if err != nil {
		return at.Fault(s.setup.System.Name + ": " + err.Error())
	}
	values, err := s.parse(key, entry, at)
	if err != nil {
		return at.Fault(key.Name + ": " + err.Error())
	}
	setting, settings := keys.Setting{Key: key, Values: values, Doubt: key.Doubt(entry.Text), Origin: at}, &s.setup.Settings
	switch chooses := key.Name == keys.AlternativeKey; {
	case key.Name == keys.CaseKey && entry.Case == 0:
		return at.Fault("case only gives a name to one of a file's cases, as in \"- {case: Small, fibres: 2}\"")
	case chooses && entry.IsOwn():
		return at.Fault("the alternatives are chosen for the whole scenario; move this to the top level")
	case chooses && (s.setup.Settings[0].Line == 0 && s.setup.Settings[0].File != "" || s.setup.Settings[0].File != at.File):
		s.setup.Settings[0] = setting // first, so that the last list stays the x axis
		return nil
	case entry.Alternative > 0 && len(values) > 1:
		return at.Fault(key.Name + " has a list, and an alternative takes one value of each key; name an alternative for each, or sweep the key")
	case entry.Alternative > 0 && slices.Contains(systems.RunKeys, key):
		return at.Fault(key.Name + " says how to simulate, and must be the same for all alternatives; move it to the top level")
	case entry.Alternative > 0:
		settings = &s.setup.Alternatives[entry.Alternative-1].Settings
	case entry.Case > 0:
		settings = &s.setup.Cases[entry.Case-1]
	case at.File == "":
		s.override(&setting)
	}
	for i, earlier := range slices.Backward(*settings) {
		switch same := earlier.Key == key; {
		case !setting.Replaces(earlier):
		case earlier.File != at.File:
			*settings = slices.Delete(*settings, i, i+1)
		case same && at.File != "":
			return at.Fault(fmt.Sprintf("%s is set twice, first on line %d", key.Name, earlier.Line))
		case same:
			return at.Fault(fmt.Sprintf("%s is set twice; to sweep it, write %[1]s=a,b", key.Name))
		case values[0].Text != keys.Auto && earlier.Values[0].Text != keys.Auto:
			return at.Fault(fmt.Sprintf("%s and %s set the same thing in two ways; give only one", earlier.Key.Name, key.Name))
		}
	}
	*settings = append(*settings, setting)
	return nil
}

// override takes a key of the command line from the cases and the alternatives.
func (s *Scenario) override(setting *keys.Setting) {
	for i, own := range s.setup.Cases {
		s.setup.Cases[i] = slices.DeleteFunc(own, setting.Replaces)
	}
	var changed []string
	for i, a := range s.setup.Alternatives {
		if slices.ContainsFunc(a.Settings, setting.Replaces) {
			s.setup.Alternatives[i].Settings, changed = slices.DeleteFunc(a.Settings, setting.Replaces), append(changed, text.Quote(a.Name))
		}
	}
	if changed != nil { // their names may no longer say what they are
		setting.Doubt = strings.TrimPrefix(fmt.Sprintf("%s; %s from the command line replaces what the file sets for %s", setting.Doubt, setting.Key.Name, strings.Join(changed, " and ")), "; ")
	}
}

func (s *Scenario) parse(key *keys.Key, entry keys.Entry, at keys.Origin) (values []results.Value, err error) {
	// Paths are kept relative to the scenario's folder, and a file's are relative to the file.
	base := filepath.Dir(at.File)
	if s.setup.Folder != "" {
		base = "."
	}
	if _, name := key.File(results.Value{Text: entry.Text}); name != "" && entry.Items == nil {
		if _, err := os.Stat(keys.Within(s.setup.Folder, keys.Within(base, name))); err == nil {
			entry.Items = []string{entry.Text} // a comma in a file's name makes no list
		}
	}
	if entry.Items == nil && key.Name == keys.CaseKey {
		entry.Items = []string{entry.Text} // nor does one in a case's name
	}
	if entry.Items == nil {
		values, err = key.ParseList(entry.Text)
	} else if err = key.CheckCommas(entry.Text); err == nil {
		values, err = key.ParseItems(entry.Items)
	}
	for i, v := range values {
		switch prefix, name := key.File(v); {
		case !systems.IsFile(key, v, keys.Within(s.setup.Folder, base)):
		case at.File != "" && base != ".":
			values[i].Text = prefix + keys.Within(base, name)
		case at.File == "" && s.setup.Folder != "":
			name, err = filepath.Abs(name)
			values[i].Text = prefix + name
		}
	}
	return values, err
}
