package results

import (
	"encoding/json"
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
