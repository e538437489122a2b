package sim

import (
	"context"
	"fmt"
	"sync"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/replay"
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
	case e == Splitting && s.NoSplitting != "":
		reason = s.NoSplitting
	case (e == Jump || e == Splitting) && s.Jump == nil:
		reason = s.NoJump
	default:
		return nil
	}
	return fmt.Errorf("the %s engine does not apply here: %s; use engine=auto", e, reason)
}

// plainArms puts all the systems on one engine, since common random numbers mean
// nothing across engines.
func plainArms(systems []*engine.System, method Engine) []arm {
	for _, s := range systems {
		if s.Jump == nil {
			method = Calendar
		}
	}
	arms := make([]arm, len(systems))
	for k, s := range systems {
		table := sync.OnceValue(s.Record)
		arms[k] = arm{System: s, method: Jump, cost: 1, start: func(_ context.Context, seed random.Seed, work int) engine.Replica {
			// Players share only the top bits of their words, which costs a comparison more than it saves.
			if len(systems) == 1 && worthReplaying(s, work) {
				return table().Play(seed)
			}
			return engine.NewJumper(s.Jump(seed), seed)
		}}
		if method == Calendar {
			arms[k].method = Calendar
			arms[k].start = func(_ context.Context, seed random.Seed, _ int) engine.Replica { return s.Calendar(seed) }
		}
	}
	return arms
}

// worthReplaying says whether that many arrivals repay recording the chain.
func worthReplaying(s *engine.System, work int) bool {
	const arrivalsPerState = 4000
	return s.Record != nil && s.States <= replay.MostStates && float64(work) >= arrivalsPerState*s.States
}
