package script

import (
	"cmp"
	"fmt"
	"runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"weak"

	"go.starlark.net/starlark"
)

// Limits on one call. Steps end a plain loop at the same place in every run. Time and
// memory end one whose steps are each large.
const (
	mostSteps  = 10_000_000
	mostTime   = 3 * time.Second
	mostMemory = 1 << 30
)

// limits bounds the calls on one thread.
type limits struct {
	thread *starlark.Thread
	// edges counts the beginnings and ends of calls, so it is odd during one.
	edges atomic.Uint64
}

func newLimits(thread *starlark.Thread) *limits {
	thread.SetMaxExecutionSteps(mostSteps)
	thread.OnMaxSteps = func(*starlark.Thread) {
		thread.Cancel(fmt.Sprintf("no answer after %d steps; is there an endless loop?", mostSteps))
	}
	l := &limits{thread: thread}
	watcher.add(l)
	return l
}

func (l *limits) begin() {
	l.thread.Steps = 0
	l.edges.Add(1)
}

func (l *limits) end() { l.edges.Add(1) }

// watchdog looks at all threads a few times a second, so that a usual call never reads a clock.
// It runs while there are threads.
type watchdog struct {
	mutex   sync.Mutex
	watched []*watch
}

var watcher watchdog

// watch is what is known of a thread's present call.
type watch struct {
	limits weak.Pointer[limits]
	edges  uint64
	spent  time.Duration
	heap   uint64 // when it was first seen to last
}

func (d *watchdog) add(l *limits) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.watched = append(d.watched, &watch{limits: weak.Make(l)}); len(d.watched) == 1 {
		go d.run()
	}
}

func (d *watchdog) run() {
	const interval = 50 * time.Millisecond // in which a script can fill about a tenth of its memory
	for then, used, watching := time.Now(), processorTime(), true; watching; {
		time.Sleep(interval)
		now, usedNow := time.Now(), processorTime()
		watching, then, used = d.look(now.Sub(then), usedNow-used), now, usedNow
	}
}

// look charges each call that has lasted since the last look. A busy machine or a suspended
// job gives the process little processor time, and the calls that are under way share that.
func (d *watchdog) look(passed, used time.Duration) (watching bool) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.watched = slices.DeleteFunc(d.watched, func(w *watch) bool { return w.limits.Value() == nil })
	lasting, calls := map[*watch]*limits{}, 0
	for _, w := range d.watched {
		l := w.limits.Value()
		if l == nil {
			continue
		}
		edges := l.edges.Load()
		if calls += int(edges % 2); edges%2 == 1 && edges == w.edges {
			lasting[w] = l
		} else {
			w.edges, w.spent, w.heap = edges, 0, 0
		}
	}
	for w, l := range lasting {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(heap)
		w.spent, w.heap = w.spent+min(passed, used/time.Duration(calls)), cmp.Or(w.heap, heap[0].Value.Uint64())
		switch {
		case w.spent > mostTime:
			l.thread.Cancel(fmt.Sprintf("no answer after %v of processor time; is there an endless loop, or a vast number?", mostTime))
		case heap[0].Value.Uint64() > w.heap+mostMemory:
			l.thread.Cancel("one call has taken over a gigabyte of memory")
		}
	}
	return len(d.watched) > 0
}
