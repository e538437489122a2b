package scenarios

import (
	"errors"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
)

// retireVolatile sets aside the stored points of Python policies, which may have changed since. If this
// process finds any in its share, the campaign is being run anew, and those of the other shards go too:
// a merge must not mix two runs.
func (c *campaign) retireVolatile(share []job, o Options, out store.Store) error {
	stale := func(j job) bool { return j.volatile && out.Has(j.ID) }
	if o.Out == "" || !o.Prepare && !slices.ContainsFunc(share, stale) {
		return nil
	}
	var errs []error
	for _, j := range c.jobs {
		if stale(j) {
			errs = append(errs, out.Retire(j.ID))
		}
	}
	if len(errs) > 0 {
		out.Notify("note: a Python policy may have changed, so " + text.Count(len(errs), "stored point") + " with one will be computed again")
	}
	return errors.Join(errs...)
}
