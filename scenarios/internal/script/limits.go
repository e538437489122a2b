package script

import (
	"cmp"
	"fmt"
	"runtime/metrics"
	"time"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Limits on one call. Steps end a plain loop at the same place in every run. Time and
// memory end one whose steps are each large.
const (
	mostSteps    = 10_000_000
	mostTime     = 3 * time.Second
	mostMemory   = 1 << 30
	longestRange = 10_000_000
	// A usual call ends within its first steps, and never looks at the clock.
	freeSteps, stepsPerLook = 200, 24
)

type limits struct {
	looks    int
	spent    time.Duration
	lastLook time.Time
	heap     uint64 // at the first slow step
}

func (l *limits) reset(thread *starlark.Thread) {
	thread.Steps, l.looks, l.spent, l.heap = 0, 0, 0, 0
	thread.SetMaxExecutionSteps(freeSteps)
}

func (l *limits) enforce(thread *starlark.Thread) {
	const slow = 2 * time.Millisecond
	now := time.Now()
	gap := now.Sub(l.lastLook)
	if l.looks++; l.looks > 1 {
		l.spent += min(gap, mostTime/4) // a job that was suspended has not been slow
	}
	switch l.lastLook = now; {
	case thread.Steps >= mostSteps:
		thread.Cancel(fmt.Sprintf("no answer after %d steps; is there an endless loop?", mostSteps))
	case l.spent > mostTime:
		thread.Cancel(fmt.Sprintf("no answer after %v; is there an endless loop?", mostTime))
	case l.looks > 1 && gap > slow && l.outgrown():
		thread.Cancel("one call has taken over a gigabyte of memory")
	}
	thread.SetMaxExecutionSteps(thread.Steps + stepsPerLook)
}

func (l *limits) outgrown() bool {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	l.heap = cmp.Or(l.heap, sample[0].Value.Uint64())
	return sample[0].Value.Uint64() > l.heap+mostMemory
}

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
