package systems

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

// form is a system's keys with their values at one point. A system declares each
// key by a call on the form, which gives it a typed field to keep. The same calls
// on a blank form list the keys.
type form struct {
	keys   []*keys.Key
	params results.Params // in the order of the keys; nil on a blank form
	filled int
}

// field is one key of a form.
type field struct {
	*keys.Key
	value *results.Value
}

// keyed is a field of any type.
type keyed interface{ param() results.Param }

func (f *form) field(k keys.Key, kind keys.Kind) field {
	if f.params == nil {
		declared := k
		declared.Kind = kind
		f.keys = append(f.keys, &declared)
		return field{Key: &declared}
	}
	f.filled++
	return field{f.keys[f.filled-1], &f.params[f.filled-1].Value}
}

func (f field) param() results.Param { return results.Param{Key: f.Name, Value: *f.value} }

// is reports whether the value is one of the key's words.
func (f field) is(word string) bool { return f.value.Text == word }
func (f field) auto() bool          { return f.is(keys.Auto) }
func (f field) usual() bool         { return *f.value == f.Usual() }

// set fills in a value that follows from other keys.
func (f field) set(x float64) { *f.value = results.Value{Number: x} }

// at and left give the key another value, for another point.
func (f field) at(x float64) results.Param {
	return results.Param{Key: f.Name, Value: results.Value{Number: x}}
}
func (f field) left() results.Param {
	return results.Param{Key: f.Name, Value: results.Value{Text: keys.Auto}}
}

type count struct{ field }

func (f *form) count(k keys.Key) count { return count{f.field(k, keys.Count)} }
func (c count) get() int               { return int(c.value.Number) }
func (c count) float() float64         { return c.value.Number }

type number struct{ field }

func (f *form) number(k keys.Key) number  { return number{f.field(k, keys.Real)} }
func (f *form) seconds(k keys.Key) number { return number{f.field(k, keys.Seconds)} }
func (n number) get() float64             { return n.value.Number }

type terms struct{ field }

func (f *form) terms(k keys.Key) terms { return terms{f.field(k, keys.Text)} }
func (t terms) get() string            { return t.value.Text }

type file struct{ field }

func (f *form) file(k keys.Key) file { return file{f.field(k, keys.Path)} }
func (f file) get() string           { return f.value.Text }

// choice is a key whose words each have a meaning.
type choice[T any] struct {
	field
	meanings []T
}

// choose declares a choice, with the meanings in the order of the key's words.
func choose[T any](f *form, k keys.Key, meanings ...T) choice[T] {
	return choice[T]{f.field(k, keys.Word), meanings}
}

// choosePolicy is choose for a key that also takes a script.
func choosePolicy[T any](f *form, k keys.Key, meanings ...T) choice[T] {
	return choice[T]{f.field(k, keys.Policy), meanings}
}

// get gives the zero value for a policy of the user's.
func (c choice[T]) get() (meaning T) {
	if i := slices.Index(c.Words, c.value.Text); i >= 0 && i < len(c.meanings) {
		return c.meanings[i]
	}
	return meaning
}
