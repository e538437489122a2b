package script

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"go.starlark.net/starlark"
)

// record is the part of a value that all of a request's records share.
type record struct{}

func (record) Freeze()              {}
func (record) Truth() starlark.Bool { return true }
func (record) Hash() (uint32, error) {
	return 0, errors.New("a request or a path cannot be a key; use its index")
}

var errOver = errors.New("a request and its paths last for one call; keep their fields in request.state, or paths from request.network")

// list is a field that is built when a script first asks for it, in the memory of the last request's.
type list struct {
	built *starlark.List
	items []starlark.Value
}

func (l *list) forget() { l.built = nil }

func fill[T any](l *list, from []T, convert func(T) starlark.Value) *starlark.List {
	l.items = l.items[:0]
	for _, item := range from {
		l.items = append(l.items, convert(item))
	}
	l.built = starlark.NewList(slices.Clip(l.items))
	return l.built
}

func lazy[T any](l *list, from func() []T, convert func(T) starlark.Value) *starlark.List {
	if l.built != nil {
		return l.built
	}
	return fill(l, from(), convert)
}

// counted is lazy for items that follow from their index.
func (l *list) counted(n int, item func(i int) starlark.Value) *starlark.List {
	if l.built == nil {
		l.items = l.items[:0]
		for i := range n {
			l.items = append(l.items, item(i))
		}
		l.built = starlark.NewList(slices.Clip(l.items))
	}
	return l.built
}

func integer(i int) starlark.Value  { return starlark.MakeInt(i) }
func boolean(b bool) starlark.Value { return starlark.Bool(b) }
func name(s string) starlark.Value  { return starlark.String(s) }

// number is an int where it can be, so that it may index and count.
func number(x float64) starlark.Value {
	if x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return starlark.MakeInt64(int64(x))
	}
	return starlark.Float(x)
}

func uniform(source *rand.Rand) starlark.Value {
	return starlark.NewBuiltin("random", func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		return starlark.Float(source.Float64()), starlark.UnpackArgs("random", args, named)
	})
}

// index reads a whole number, or gives -1.
func index(v starlark.Value) int {
	if i, err := starlark.AsInt32(v); err == nil {
		return i
	}
	return -1
}
