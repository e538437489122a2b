package hybrid

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// What a source is doing. It sends a class under that class's number.
const (
	frozen = classes + iota
	idle
	activities
)

// output is the wavelengths, whatever times their sources.
type output struct {
	counts
	// doing counts the sources in each activity.
	doing       [activities]int
	wavelengths int
	preemptive  bool
}

func newOutput(c Config) output {
	return output{counts: newCounts(c), doing: [activities]int{idle: c.Sources}, wavelengths: c.Wavelengths, preemptive: c.preempts()}
}

func (o *output) busy() int { return o.doing[burst] + o.doing[circuit] }

func (o *output) move(from, to int) {
	o.doing[from]--
	o.doing[to]++
}

// request offers an idle source's burst or circuit. It returns what that source does
// next, and whether some other has lost its burst to it and is now frozen.
func (o *output) request(class int) (next int, preempts bool) {
	o.arrived[class]++
	next = class
	if o.busy() == o.wavelengths {
		preemptible := o.preemptive && o.doing[burst] > 0
		o.full[class]++
		o.preemptible[class] += engine.Flag(preemptible)
		if preempts = preemptible && class == circuit; preempts {
			o.move(burst, frozen)
		} else {
			next = [classes]int{burst: frozen, circuit: idle}[class]
		}
	}
	o.move(idle, next)
	return next, preempts
}

// sources has a timer for each source, for periods of any shape.
type sources struct {
	output
	activity []uint8
	// sending lists the sources whose bursts hold a wavelength, if those can be pre-empted.
	sending          roster
	classes, victims *random.Stream
	isCircuit        random.Chance
	timers           timers.Timers
}

// newSources has each source send with its share.
func newSources(c Config, scheduler timers.Scheduler, seed random.Seed) *sources {
	bursts := timers.Kind{Periods: c.on().Periods(1/c.DurationRatio, seed.Stream("bursts"))}
	s := &sources{
		output: newOutput(c), activity: slices.Repeat([]uint8{idle}, c.Sources), classes: seed.Stream("classes"), isCircuit: random.NewChance(c.circuitShare()),
		timers: scheduler.Fixed(c.Sources, []timers.Kind{
			burst: bursts, frozen: bursts,
			circuit: {Periods: c.on().Periods(1, seed.Stream("circuits"))},
			idle:    {Periods: c.off().Periods(1/c.requestRate(), seed.Stream("off"))},
		}...),
	}
	if s.preemptive {
		s.sending.places, s.victims = make([]int32, c.Sources), seed.Stream("victims")
	}
	start := seed.Stream("start")
	for i := range s.activity {
		if u := start.Float64() * (1 + c.BurstLoad + c.CircuitLoad); u < c.BurstLoad+c.CircuitLoad {
			s.send(i, engine.Flag(u >= c.BurstLoad))
		}
		s.timers.Resume(i, int(s.activity[i]))
	}
	return s
}

func (s *sources) send(i, class int) {
	next, preempts := s.request(class)
	s.activity[i] = uint8(next)
	if preempts { // the victim's timer runs on, to the end of its burst
		s.activity[s.sending.removeAny(s.victims.Uint64())] = frozen
	}
	if s.preemptive && next == burst {
		s.sending.add(i)
	}
}

func (s *sources) Play(events, arrivals int) (arrived int) {
	for ; events > 0 && arrived < arrivals; events-- {
		i, gap := s.timers.Next()
		s.time += gap
		s.carried += gap * float64(s.busy())
		if was := int(s.activity[i]); was == idle {
			s.send(i, s.isCircuit.Hit(s.classes.Uint64()))
			arrived++
		} else {
			s.move(was, idle)
			s.activity[i] = idle
			if s.preemptive && was == burst {
				s.sending.remove(i)
			}
		}
		s.timers.Start(i, int(s.activity[i]))
	}
	return arrived
}

func (s *sources) CopyState(to *sources) {
	to.activity, to.doing = append(to.activity[:0], s.activity...), s.doing
	to.sending = roster{append(to.sending.members[:0], s.sending.members...), append(to.sending.places[:0], s.sending.places...)}
}

// roster is a set of sources from which one can be drawn in constant time.
type roster struct {
	members []int32
	places  []int32 // among the members, by source
}

func (r *roster) add(source int) {
	r.places[source] = int32(len(r.members))
	r.members = append(r.members, int32(source))
}

func (r *roster) remove(source int) {
	place, last := r.places[source], r.members[len(r.members)-1]
	r.members[place], r.places[last] = last, place
	r.members = r.members[:len(r.members)-1]
}

func (r *roster) removeAny(word uint64) (source int) {
	place, _ := random.Pick(word, len(r.members))
	source = int(r.members[place])
	r.remove(source)
	return source
}
