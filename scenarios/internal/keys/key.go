// Package keys declares scenario keys. Parsing, checking, help, completion and
// the reference page all come from one declaration.
package keys

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

// Kind is the sort of value that a key takes besides its words.
type Kind int

// The kinds of key.
const (
	Word    Kind = iota // its words only
	Count               // a whole number
	Real                // any number
	Seconds             // a number, with an optional unit such as ms
	Period              // a period distribution
	Path                // a file
	Text                // terms that the system reads
	Policy              // its words, or a script
)

// Auto is the word for a value that follows from other keys.
const Auto = "auto"

// Key declares one setting.
type Key struct {
	Name  string
	Kind  Kind
	Words []string
	// Min and Max bound a number. Zero allows 0 too, where Min is the least value above it.
	Min, Max float64
	Zero     bool
	Unit     string
	Default  string
	Help     string
	// Terms describes the text of a Text key, or of a Path key that says how to read a file and names none.
	Terms string
	// OrFile lets a Text key, whose terms are numbers, name a file in their place.
	OrFile bool
	// Rivals are keys that say the same thing another way.
	Rivals []string
	// Added marks a key that the first release lacked. At its default it plays no
	// part in seeds and job IDs, so that results and stored points stay as they were.
	Added bool
	// Unseeded marks a key that plays no part in seeds, such as one that only sets others.
	Unseeded bool
	// Yields marks a key whose default gives way where it cannot be met, as a typed value does not.
	Yields bool
	// ForPolicy marks a key that only a policy of the user's reads.
	ForPolicy bool
}

// Parse reads and checks one value.
func (k *Key) Parse(typed string) (results.Value, error) {
	typed = strings.TrimSpace(typed)
	for _, word := range k.Words {
		if squeeze(word) == squeeze(typed) {
			return results.Value{Text: word}, nil
		}
	}
	switch {
	case typed == "":
		return results.Value{}, k.refuse("a value is missing")
	case k.Kind == Policy && IsScript(typed):
		return results.Value{Text: typed}, nil
	case k.Kind == Word || k.Kind == Policy:
		return results.Value{}, k.refuse(text.Quote(typed) + " is not allowed" + Suggest(typed, k.Words))
	case k.Kind == Path || k.Kind == Text:
		return results.Value{Text: typed}, nil
	case k.Kind == Period:
		return k.parseShape(typed)
	}
	x, err := k.number(typed)
	if err != nil {
		return results.Value{}, k.refuse(err.Error() + Suggest(typed, k.Words))
	}
	return results.Value{Number: x}, k.Check(x)
}

// IsScript reports whether a policy's name is that of a file, in Starlark or Python.
func IsScript(name string) bool {
	return strings.EqualFold(filepath.Ext(name), ".star") || IsPython(name)
}

// IsPython reports whether it is that of a Python file.
func IsPython(name string) bool { return strings.EqualFold(filepath.Ext(name), ".py") }

// fileName tells a file from terms: it does not begin as a number does, or has a folder or an extension.
var fileName = regexp.MustCompile(`(?i)^[^-+.\d]|^\.+[\\/]|^[\w.-]+[\\/][^\d]|[^.]\.[a-z]{2,}\d?$`)

// File splits a value that may name a file into what comes before the name, and the name.
func (k *Key) File(v results.Value) (prefix, name string) {
	switch {
	case k.Kind == Path && k.Terms == "", k.Kind == Policy && IsScript(v.Text), k.OrFile && fileName.MatchString(v.Text):
		return "", v.Text
	case k.Kind == Period && strings.HasPrefix(v.Text, empirical):
		return empirical, v.Text[len(empirical):]
	}
	return "", ""
}

// Usual is the default as a value.
func (k *Key) Usual() results.Value {
	value, _ := k.Parse(k.Default) // a test checks every default
	return value
}

// Check reports a number that the key does not allow.
func (k *Key) Check(x float64) error {
	switch {
	case !(x >= k.Min && x <= k.Max || x == 0 && k.Zero):
		return k.refuse(short(x) + " is out of range")
	case k.Kind == Count && x != math.Trunc(x):
		return k.refuse(short(x) + " is not a whole number")
	}
	return nil
}

func (k *Key) refuse(problem string) error {
	return fmt.Errorf("%s; allowed: %s", problem, k.Allowed())
}

var timeUnits = []struct {
	suffix    string
	perSecond float64
}{{"ms", 1e3}, {"us", 1e6}, {"µs", 1e6}, {"μs", 1e6}, {"ns", 1e9}, {"min", 1.0 / 60}, {"h", 1.0 / 3600}, {"s", 1}}

func (k *Key) number(typed string) (float64, error) {
	for _, unit := range timeUnits {
		if amount, found := strings.CutSuffix(strings.ToLower(typed), unit.suffix); found && k.Kind == Seconds && text.IsNumber(strings.TrimSpace(amount)) {
			x, err := text.Number(amount)
			return text.Tidy(x / unit.perSecond), err
		}
	}
	return text.Number(typed)
}

// Allowed describes the values that the key takes.
func (k *Key) Allowed() string {
	var choices []string
	if k.Zero {
		choices = append(choices, "0")
	}
	switch k.Kind {
	case Count:
		choices = append(choices, "a whole number from "+short(k.Min)+" to "+short(k.Max))
	case Real:
		choices = append(choices, "a number from "+short(k.Min)+" to "+short(k.Max))
	case Seconds:
		choices = append(choices, short(k.Min)+" to "+short(k.Max)+" seconds (10ms works too)")
	case Period:
		choices = shapeChoices()
	case Path, Text:
		if choices = append(choices, cmp.Or(k.Terms, "a file")); k.OrFile {
			choices = append(choices, "a file")
		}
	case Policy:
		return strings.Join(k.Words, " | ") + " | FILE.star | FILE.py"
	}
	return strings.Join(append(choices, k.Words...), " | ")
}

// Examples lists values for shell completion.
func (k *Key) Examples() []string {
	if k.Kind == Period {
		return shapeNames()
	}
	return k.Words
}

func short(x float64) string {
	if x == math.Trunc(x) && math.Mod(x, 1e6) != 0 && math.Abs(x) < 1e9 {
		return strconv.Itoa(int(x))
	}
	return text.Float(x, 'g', -1)
}

// squeeze is the form in which names are matched: first-fit, First_Fit and firstfit are one.
func squeeze(name string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text.Fold(name), "_", ""), "fiber", "fibre")
}

// Find returns the key with that name.
func Find(declared []*Key, name string) (*Key, error) {
	var names []string
	for _, k := range declared {
		if squeeze(k.Name) == squeeze(name) {
			return k, nil
		}
		names = append(names, k.Name)
	}
	return nil, fmt.Errorf("unknown key %s%s; allowed: %s", text.Quote(name), Suggest(name, names), strings.Join(names, ", "))
}

// Suggest names the choice nearest to a typo, as the end of a message. It is empty if none is near.
func Suggest(typed string, choices []string) string {
	typed = squeeze(typed)
	best, least := "", max(2, len(typed)/3)+1
	for _, choice := range choices {
		if len(typed) > 2*len(choice)+2 {
			continue
		}
		distance := levenshtein.ComputeDistance(typed, squeeze(choice))
		if len(typed) > 2 && strings.Contains(squeeze(choice), typed) {
			distance = min(distance, 2)
		}
		if distance < min(least, len(choice)) {
			best, least = choice, distance
		}
	}
	if best == "" {
		return ""
	}
	return " (did you mean " + best + "?)"
}
