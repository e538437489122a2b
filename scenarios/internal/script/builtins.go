package script

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

const longestRange = 10_000_000

// boundedRange keeps a built-in function, whose steps are not counted, from walking a vast range.
var boundedRange = starlark.NewBuiltin("range", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	values, err := plainRange.CallInternal(thread, args, named)
	if err == nil && starlark.Len(values) > longestRange {
		return nil, fmt.Errorf("a range may have up to %d numbers", longestRange)
	}
	return values, err
})

var plainRange, _ = starlark.Universe["range"].(*starlark.Builtin)

// sum is Python's, which Starlark lacks. It counts True as 1.
var sum = starlark.NewBuiltin("sum", func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	var items starlark.Iterable
	var total starlark.Value = starlark.MakeInt(0)
	err := starlark.UnpackArgs("sum", args, named, "iterable", &items, "start?", &total)
	if err != nil {
		return nil, err
	}
	for item := range starlark.Elements(items) {
		switch item {
		case starlark.False:
			continue
		case starlark.True:
			item = starlark.MakeInt(1)
		}
		if total, err = starlark.Binary(syntax.PLUS, total, item); err != nil {
			return nil, err
		}
	}
	return total, nil
})
