package sim

import (
	"context"
	"fmt"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/sim/random"
	"github.com/lambdaloss/lambdaloss/internal/sim/replay"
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

// Check says why the engine cannot simulate the system, if it cannot.
func (s *System) Check(e Engine) error {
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
func plainArms(systems []*System, engine Engine) []arm {
	for _, s := range systems {
		if s.Jump == nil {
			engine = Calendar
		}
	}
	arms := make([]arm, len(systems))
	for k, s := range systems {
		table := sync.OnceValue(s.Record)
		arms[k] = arm{System: s, engine: Jump, cost: 1, start: func(_ context.Context, seed random.Seed, work int) Replica {
			// Players share only the top bits of their words, which costs a comparison more than it saves.
			if len(systems) == 1 && s.worthReplaying(work) {
				return table().Play(seed)
			}
			return NewJumper(s.Jump(seed), seed)
		}}
		if engine == Calendar {
			arms[k].engine = Calendar
			arms[k].start = func(_ context.Context, seed random.Seed, _ int) Replica { return s.Calendar(seed) }
		}
	}
	return arms
}

// worthReplaying says whether that many arrivals repay recording the chain.
func (s *System) worthReplaying(work int) bool {
	const arrivalsPerState = 4000
	return s.Record != nil && s.States <= replay.MostStates && float64(work) >= arrivalsPerState*s.States
}
