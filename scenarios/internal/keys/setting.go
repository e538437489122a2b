package keys

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

// Setting is a key that the user gave.
type Setting struct {
	Key    *Key
	Values []results.Value
	Doubt  string // about how the values were read
	Origin
}

// Origin is a line of a file, or the command line if File is empty.
type Origin struct {
	File string
	Line int
}

// Fault is bad input at this place.
func (o Origin) Fault(problem string) error {
	if o.File == "" {
		return BadInput(errors.New(problem))
	}
	return BadInput(&text.Error{File: o.File, Line: o.Line, Message: problem})
}

type badInput struct{ error }

func (b badInput) Unwrap() error { return b.error }

// BadInput marks an error as a fault in what the user gave, as opposed to a failure to compute.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return badInput{err}
}

// IsBadInput reports whether an error has that mark.
func IsBadInput(err error) bool { return errors.As(err, new(badInput)) }

// Settings are in the order given, which is the order of the sweep.
type Settings []Setting

// Of returns what the user gave for a key, or the zero setting.
func (ss Settings) Of(key string) Setting {
	for _, s := range ss {
		if s.Key.Name == key {
			return s
		}
	}
	return Setting{}
}

// Lists names the keys that have several values.
func (ss Settings) Lists() []string {
	names := []string{}
	for _, s := range ss {
		if len(s.Values) > 1 {
			names = append(names, s.Key.Name)
		}
	}
	return names
}

func (ss Settings) count() float64 {
	count := 1.0
	for _, s := range ss {
		count *= float64(len(s.Values))
	}
	return count
}

func (ss Settings) combinations(defaults results.Params) []results.Params {
	all := []results.Params{defaults}
	for _, s := range ss {
		var next []results.Params
		for _, params := range all {
			for _, value := range s.Values {
				next = append(next, With(params, results.Param{Key: s.Key.Name, Value: value}))
			}
		}
		all = next
	}
	return all
}

// With returns a copy of the params in which some keys have other values.
func With(params results.Params, changes ...results.Param) results.Params {
	params = slices.Clone(params)
	for _, change := range changes {
		params[slices.IndexFunc(params, func(p results.Param) bool { return p.Key == change.Key })] = change
	}
	return params
}

// Within resolves a path that is relative to a folder.
func Within(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}
