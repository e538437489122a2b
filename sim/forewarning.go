package sim

import (
	"cmp"
	"fmt"
	"slices"
)

// forewarning says what the outcome would only say after a wait: that the run
// cannot span enough of the slowest time scale. It is "" if the run can, or ends soon.
func (e *experiment) forewarning() string {
	const noticeable = 2e7 // arrivals of the usual cost, which take a calendar about a second
	slowest := slices.MaxFunc(e.arms, func(a, b arm) int { return cmp.Compare(a.Memory, b.Memory) })
	warmUp, cut := e.warmUp()
	discarded, spans := float64(fewestReplications)*float64(warmUp), float64(e.limit())/e.memory()
	if slowest.Memory == 0 || !cut && spans >= enoughSpans || (discarded+float64(e.limit()))*max(slowest.Cost, 1) < noticeable {
		return ""
	}
	return fmt.Sprintf("this run will be too short for the %s: after at least %.2g arrivals of warm-up, it can span only %.3g of their lifetimes; stop it, and set %s or more",
		slowest.Slowest, discarded, spans, e.longEnough(e.cost()))
}
