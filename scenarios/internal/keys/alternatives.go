package keys

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

// AlternativeKey is the name of the key whose values are the alternatives' names.
const AlternativeKey = "alternative"

// Alternative is a named rival of a study. Its settings have one value each, and replace any others.
type Alternative struct {
	Name     string
	Settings Settings
}

// Alternatives are in the order of their file.
type Alternatives []Alternative

// Key declares the key that chooses among them.
func (all Alternatives) Key() *Key {
	k := &Key{Name: AlternativeKey, Kind: Word, Default: all[0].Name, Unseeded: true, Help: "the named rivals to run"}
	for _, a := range all {
		k.Words = append(k.Words, a.Name)
	}
	return k
}

// CheckName says why a further alternative cannot have a name.
func (all Alternatives) CheckName(name string) error {
	switch i := slices.IndexFunc(all, func(a Alternative) bool { return squeeze(a.Name) == squeeze(name) }); {
	case strings.TrimSpace(name) == "" || isDots(name) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New("an alternative needs a name on one line, as in \"KSP-FF: {}\"")
	case i >= 0:
		return fmt.Errorf("there is an alternative %s already; names must differ in more than case, spaces and dashes", text.Quote(all[i].Name))
	}
	return nil
}

// Of returns the settings of a point's alternative.
func (all Alternatives) Of(params results.Params) Settings {
	for _, a := range all {
		if a.Name == params.Get(AlternativeKey).Text {
			return a.Settings
		}
	}
	return nil
}

// Set reports whether some alternative gives a key, or a rival of it, a value.
func (all Alternatives) Set(k *Key) bool {
	return slices.ContainsFunc(all, func(a Alternative) bool {
		return slices.ContainsFunc(a.Settings, func(s Setting) bool { return s.Replaces(Setting{Key: k}) })
	})
}

// apply gives a point the keys of its alternative.
func (all Alternatives) apply(declared []*Key, params results.Params) results.Params {
	own := all.Of(params)
	if len(own) == 0 {
		return params
	}
	params = slices.Clone(params)
	for i, k := range declared {
		if s := own.Of(k.Name); s.Key != nil {
			params[i].Value = s.Values[0]
		} else if slices.ContainsFunc(own, func(s Setting) bool { return s.Replaces(Setting{Key: k}) }) {
			params[i].Value = k.Usual()
		}
	}
	return params
}
