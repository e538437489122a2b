package scenarios

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/version"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
)

// watcher serialises the calls to the caller's Progress and Notify.
type watcher struct {
	Options
	mutex  sync.Mutex
	shares map[int]float64
	done   float64
	jobs   int
}

func newWatcher(o Options) *watcher { return &watcher{Options: o, shares: map[int]float64{}} }

// takeStock tells what is stored already, and lists the jobs that are left.
func (w *watcher) takeStock(records []*store.Record, failures []error, models modelChoice) (missing []int) {
	stored, versions := 0, map[string]bool{}
	for i, r := range records {
		if r != nil {
			stored, versions[r.Version] = stored+1, true
		}
		if failures[i] == nil && (r == nil || models.missesSome(r)) {
			missing = append(missing, i)
		}
	}
	if w.jobs = len(missing); stored > 0 {
		w.notify(fmt.Sprintf("%d of %d points are in %s already", stored, len(records), w.Out))
	}
	if slices.ContainsFunc(records, isModelOnly) {
		w.notify("note: some stored answers come from a model alone, and are labelled so; to have simulation settle them, use a new folder and no --model")
	}
	if delete(versions, version.String()); len(versions) > 0 {
		w.notify(fmt.Sprintf("note: stored points come from lambdaloss %s; to have this version compute them, use a new folder",
			strings.Join(slices.Sorted(maps.Keys(versions)), " and ")))
	}
	return missing
}

func (w *watcher) advance(job int, share float64) {
	if w.Progress == nil {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	share = min(share, 1)
	w.done, w.shares[job] = w.done+share-w.shares[job], share
	w.Progress(min(w.done/float64(w.jobs), 1))
}

func (w *watcher) notify(message string) {
	if w.Notify != nil {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		w.Notify(message)
	}
}

func isModelOnly(r *store.Record) bool {
	if r == nil || r.Points[0].Sizing == nil || r.Points[0].SettledBy != results.ByModel || len(r.Points[0].Measures) == 0 {
		return false
	}
	m := r.Points[0].Measures[0].Model(r.Points[0].Model)
	return m == nil || m.Kind != results.Exact
}
