package sim

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/crossing"
)

// sureConfidence is that of the limits by which a search decides that a target is met or missed.
const sureConfidence = 0.999

// loadStudy carries out the runs that [Supported] needs.
type loadStudy struct {
	Plan
	rivals   []Rival
	question Question
	// clustering is, by rival, how many times the variance of its last run was that of independent losses.
	clustering []float64
	shown      []shownRun
	// spent is the arrivals that each rival's measuring has taken.
	spent int

	mutex sync.Mutex
	done  float64 // as a share, for progress
}

// shownRun is the run that stands for a rival in the results.
type shownRun struct {
	load, weight float64
	outcome      Outcome
}

// loadRun is what the journal keeps of a run.
type loadRun struct {
	crossing.Run
	Outcomes []Outcome
	Split    bool
}

func newLoadStudy(rivals []Rival, q Question, p Plan) *loadStudy {
	const usualClustering = 3
	return &loadStudy{Plan: p, rivals: rivals, question: q, clustering: slices.Repeat([]float64{usualClustering}, len(rivals)), shown: make([]shownRun, len(rivals))}
}

// meter numbers the runs of each stage. Their random numbers follow from that alone, so rivals that act alike get the same answer.
func (s *loadStudy) meter(ctx context.Context, name string) crossing.Meter {
	counts := map[crossing.Stage]int{}
	return func(o crossing.Order) (crossing.Run, error) {
		counts[o.Stage]++
		label := fmt.Sprintf(" stage %d run %d", o.Stage, counts[o.Stage])
		run, err := journal.Step(s.Journal, name+label, func(kept *Journal) (loadRun, error) {
			p := s.Plan
			p.Label, p.Journal, p.Progress = p.Label+label, kept, s.progress(o.Stage)
			return s.run(ctx, o, p)
		})
		if err == nil {
			s.learn(o, run)
		}
		return run.Run, err
	}
}

// progress gives a run its part of the work that is left, since the number of runs is not known beforehand.
func (s *loadStudy) progress(stage crossing.Stage) func(float64) {
	if s.Progress == nil {
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	part, before := (1-s.done)*0.05/float64(len(s.rivals)), 0.0
	if stage == crossing.Measuring {
		part = (1 - s.done) / 2
	}
	return func(share float64) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.done, before = s.done+part*max(share-before, 0), max(share, before)
		s.Progress(s.done)
	}
}

func (s *loadStudy) learn(o crossing.Order, run loadRun) {
	arrivals := 0
	for k, load := range o.Loads {
		if load == 0 {
			continue
		}
		arrivals = run.Outcomes[k].Arrivals
		if r := run.Readings[k]; !r.Bound && !run.Split {
			s.clustering[k] = max(float64(arrivals)*square(r.StandardError)/(r.Share*(1-r.Share)), 1)
		}
		weight := 0.0
		if o.Stage == crossing.Measuring {
			weight = 1 / run.Planned
		}
		if weight >= s.shown[k].weight {
			s.shown[k] = shownRun{load, weight, run.Outcomes[k]}
		}
	}
	if o.Stage == crossing.Measuring {
		s.spent += arrivals
	}
}

func (s *loadStudy) run(ctx context.Context, o crossing.Order, p Plan) (loadRun, error) {
	var taking []int
	var systems []*System
	needed := 0.0
	for k, load := range o.Loads {
		if load == 0 {
			continue
		}
		system, err := s.rivals[k].At(load)
		if err != nil {
			return loadRun{}, err
		}
		taking, systems = append(taking, k), append(systems, system)
		needed = max(needed, s.clustering[k]/(o.Expected*(1-o.Expected)*square(o.Error)))
	}
	e, err := p.newExperiment(systems)
	for i := 0; i < len(systems) && err == nil; i++ {
		e.arms[i].watched, err = s.question.find(e.arms[i].System)
	}
	if err != nil {
		return loadRun{}, err
	}
	e.judged = func(*batch) bool { return true } // no single run has a precision to reach
	run := loadRun{Run: crossing.Run{Readings: make([]crossing.Reading, len(o.Loads)), Planned: o.Error}, Outcomes: make([]Outcome, len(o.Loads))}
	// As in a comparison, pairing is worth a run as long as is allowed. One that only steers is not.
	patient := float64(e.limit())
	if o.Stage != crossing.Measuring {
		patient /= 10
	}
	if run.Split = e.Engine == Splitting || e.maySplit() && needed > patient; run.Split {
		return run, s.runApart(ctx, e, o, taking, &run)
	}
	return run, s.runTogether(ctx, e, o.Stage, needed, taking, &run)
}

// runTogether fixes its length beforehand. Runs that only steer have few replications, since each must warm up.
func (s *loadStudy) runTogether(ctx context.Context, e *experiment, stage crossing.Stage, needed float64, taking []int, run *loadRun) error {
	const steeringReplications, steeringSpans = 16, 100
	replications, least, most := steeringReplications, steeringSpans*e.memory(), e.limit()
	if stage == crossing.Measuring {
		replications, least, most = fewestReplications, enoughSpans*e.memory(), most-s.spent
	}
	arrivals := int(min(max(math.Ceil(max(needed, least)), fewestArrivals), float64(most)))
	if run.Last = stage == crossing.Measuring && float64(most-arrivals) < max(least, float64(arrivals)/2); run.Last {
		arrivals = max(most, fewestArrivals) // what is left would not make a round
	}
	run.Planned *= math.Sqrt(needed / float64(arrivals))
	b := e.newBatch("run", 0)
	b.begin(e.replications(min(max(arrivals/(4*e.shortest()), replications), mostReplications), arrivals), arrivals)
	if err := e.finish(ctx, b, 0); err != nil {
		return err
	}
	for i, k := range taking {
		run.Outcomes[k], run.Readings[k] = e.outcome(b, i), readingOf(b.watched(i, sureConfidence), b.Replications)
		if e.arms[i].Lossless && e.arms[i].watched == 0 {
			run.Readings[k].High = 0
		}
		if !run.Readings[k].Bound {
			run.Readings[k].Influences = b.influences(i, e.arms[i].watched)
		}
	}
	return nil
}

// runApart lets each rival choose its engine, and stop at the precision.
func (s *loadStudy) runApart(ctx context.Context, e *experiment, o crossing.Order, taking []int, run *loadRun) error {
	const patientShare = 0.1 // as for [Judge]
	for i, k := range taking {
		alone := *e
		alone.arms, alone.seed, alone.strict = e.arms[i:i+1:i+1], e.seed.Child("alternative", k), sureConfidence
		alone.Precision = o.Error * (1 - o.Expected) * student.Critical(e.Confidence, firstLook)
		alone.shortfall = func(b *batch) float64 {
			if b.watched(0, sureConfidence).High < o.Expected/4 { // far lighter than was meant
				return 0
			}
			return max(square(b.watched(0, e.Confidence).precision()/alone.Precision), square(b.skew(0)/largestSkew))
		}
		found, err := step(&alone, "alternative "+strconv.Itoa(k), func(alone *experiment) (finding, error) {
			return alone.run(ctx, patientShare*float64(e.MaxArrivals))
		})
		if err != nil {
			return err
		}
		run.Outcomes[k], run.Readings[k] = found.Outcome, readingOf(found.Strict, found.Outcome.Replications)
		// A run that falls well short of its precision has met its cap.
		run.Last = run.Last || e.Arrivals > 0 || found.Strict.StandardError > 1.5*o.Error*found.Strict.Estimate
	}
	return nil
}

func readingOf(i Interval, replications int) crossing.Reading {
	return crossing.Reading{Share: i.Estimate, StandardError: i.StandardError, Low: i.Low, High: i.High, Bound: i.Bound || i.StandardError == 0, Replications: replications}
}
