package sim

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Engine names a way to simulate.
type Engine string

// The engines. Auto takes jump where it applies and calendar elsewhere, and
// turns to splitting where those cannot reach the precision.
const (
	Auto      Engine = "auto"
	Calendar  Engine = "calendar"
	Jump      Engine = "jump"
	Splitting Engine = "splitting"
)

// check says why the engine cannot simulate the system, if it cannot.
func (e Engine) check(s *engine.System) error {
	reason := ""
	switch {
	case e == Splitting && len(s.Causes) == 0:
		reason = cmp.Or(s.NoSplitting, s.NoJump)
	case e == Jump && !jumps(s):
		reason = s.NoJump
	default:
		return nil
	}
	return fmt.Errorf("the %s engine does not apply here: %s; use engine=auto", e, reason)
}

func jumps(s *engine.System) bool { return s.Jump != nil || s.Lanes != nil }

// plainArms puts all the systems on one engine, since common random numbers mean
// nothing across engines.
func plainArms(systems []*engine.System, method Engine) []arm {
	if method != Calendar {
		method = Jump
	}
	for _, s := range systems {
		if !jumps(s) {
			method = Calendar
		}
	}
	group := func(s *engine.System) func([]random.Seed) engine.Group {
		if method == Calendar {
			return s.Calendars
		}
		return s.Lanes
	}
	grouped := !slices.ContainsFunc(systems, func(s *engine.System) bool { return group(s) == nil })
	arms := make([]arm, len(systems))
	for k, s := range systems {
		arms[k] = arm{System: s, method: method, cost: max(s.Cost, 1), lanes: 1, stretch: s.Stretch()}
		arms[k].start = func(_ context.Context, seeds []random.Seed) engine.Group {
			switch {
			case group(s) != nil:
				return group(s)(seeds)
			case method == Calendar:
				return engine.Alone{Replica: s.Calendar(seeds[0])}
			}
			return engine.Alone{Replica: engine.NewJumper(s.Jump(seeds[0]), seeds[0])}
		}
		if grouped && method == Calendar {
			arms[k].lanes = 2 // which hide each other's waits
		} else if grouped {
			arms[k].lanes, arms[k].stretch = engine.MostLanes, 4*s.Stretch() // a lane's arrivals are that much cheaper
		}
	}
	return arms
}
