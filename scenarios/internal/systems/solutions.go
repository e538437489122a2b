package systems

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

// solutions lets the points that a model cannot tell apart share one solution.
type solutions struct {
	mutex  sync.Mutex
	known  map[string]func() (*Sheet, error)
	values int
}

// mostSharedValues keeps the solutions under about 100 MB. Later ones are not kept.
const mostSharedValues = 2e6

// taking says that the model solves the point as if a key had that value. Points that
// then agree share a solution, so no value of it may have a claim that depends on the key.
func (m Model) taking(key keyed, value string) Model {
	m.takes = append(results.Params{{Key: key.param().Key, Value: results.Value{Text: value}}}, m.takes...)
	return m
}

// ignoring is taking for keys that the model does not read at all.
func (m Model) ignoring(unread ...keyed) Model {
	for _, key := range unread {
		m = m.taking(key, "any")
	}
	return m
}

// question names all that the model reads. A setup reads each file once, so its name stands for its content.
func (m Model) question() string {
	p := m.point
	var read results.Params
	for i, k := range p.setup.Keys {
		param := p.Params[i]
		switch taken := m.takes.Get(k.Name); {
		case k.ForPolicy || k.Name == keys.AlternativeKey || k.Name == keys.CaseKey || slices.Contains(RunKeys, k):
			continue
		case taken.Text != "":
			param.Value = taken
		case k.Kind == keys.Policy && p.ownPolicy:
			param.Value.Text = "own"
		}
		read = append(read, param)
	}
	return fmt.Sprintf("%s %t %q", m.Name, m.Forced, read)
}

// Solve gives the model's values, which must not be changed.
func (m Model) Solve(ctx context.Context) (*Sheet, error) {
	all, question := &m.point.setup.solutions, m.question()
	all.mutex.Lock()
	solution, known := all.known[question]
	if !known {
		solution = sync.OnceValues(func() (*Sheet, error) { return all.keep(ctx, m, question) })
		if all.known == nil {
			all.known = map[string]func() (*Sheet, error){}
		}
		all.known[question] = solution
	}
	all.mutex.Unlock()
	s, err := solution()
	switch {
	case errors.Is(err, errInterrupted) && ctx.Err() == nil: // another caller's context has ended
		return m.Solve(ctx)
	case errors.Is(err, errInterrupted):
		return nil, context.Cause(ctx)
	case err != nil || !known:
		return s, err
	}
	return s.under(&m.claim), nil
}

var errInterrupted = errors.New("interrupted")

// keep solves a model, and forgets the solution again if it is cut short or there is no room.
func (all *solutions) keep(ctx context.Context, m Model, question string) (*Sheet, error) {
	s, err := m.solveAfresh(ctx)
	all.mutex.Lock()
	defer all.mutex.Unlock()
	switch {
	case ctx.Err() != nil:
		delete(all.known, question)
		return nil, errInterrupted
	case err != nil:
	case all.values+len(s.Values) > mostSharedValues:
		delete(all.known, question)
	default:
		all.values += len(s.Values)
	}
	return s, err
}

// under returns the sheet with the standing that the model has at another point.
func (s *Sheet) under(usual *claim) *Sheet {
	other := *s
	other.usual, other.Values = usual, slices.Clone(s.Values)
	for i, v := range other.Values {
		if v.claim == s.usual {
			other.Values[i].claim = usual
		}
	}
	return &other
}
