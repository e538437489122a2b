package node

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

func drawConfig(t *rapid.T) Config {
	c := Config{
		Fibres: rapid.IntRange(1, 4).Draw(t, "fibres"), Wavelengths: rapid.SampledFrom([]int{1, 2, 3, 8, 63, 64, 65, 131}).Draw(t, "wavelengths"),
		Load: rapid.Float64Range(0.1, 0.99).Draw(t, "load"), Degree: 2 * rapid.IntRange(0, 140).Draw(t, "reach"), Range: Range(rapid.IntRange(1, 2).Draw(t, "range")),
		Policy: Policy(rapid.IntRange(0, 2).Draw(t, "policy")), PerLink: rapid.Bool().Draw(t, "perLink"),
	}
	c.Converters = c.Fibres * rapid.IntRange(0, c.Wavelengths).Draw(t, "convertersPerFibre")
	return c
}

func (c Config) distance(a, b int) int {
	d := max(a-b, b-a)
	if c.Range == Circular {
		return min(d, c.Wavelengths-d)
	}
	return d
}

func TestStateStaysConsistent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, seed := drawConfig(t), random.NewSeed(random.PCG, rapid.String().Draw(t, "seed"))
		jump, events := newChain(c, engine.NewSourceStates(c.channels(), c.offMean()), seed), newInputs(c, timers.Calendar, seed)
		jumper := engine.NewJumper(jump, seed)
		for range 10 {
			jumper.Advance(100)
			checkState(t, c, &jump.fabric, jump.channels[:jump.on])
			timers.Replica(events).Advance(100)
			var on []channel
			for i, in := range events.channels {
				if events.isOn[i] {
					on = append(on, in)
				}
			}
			checkState(t, c, &events.fabric, on)
		}
		for cause, lost := range jump.lost {
			if lost != [classes]int{} && !c.possible(cause) {
				t.Fatalf("%d losses of impossible cause %d", lost, cause)
			}
		}
	})
}

func checkState(t *rapid.T, c Config, f *fabric, on []channel) {
	held, inUse := map[int32]bool{}, make([]int32, len(f.free))
	for _, in := range on {
		fibre, wavelength := int(in.output)/f.stride, int(in.output)%f.stride
		if inUse[in.pool]++; fibre == c.Fibres {
			continue
		}
		if held[in.output] || f.idle.Bit(int(in.output)) == 1 {
			t.Fatalf("wavelength %d of fibre %d is used twice, or counts as idle", wavelength, fibre)
		}
		held[in.output] = true
		if shift := c.distance(wavelength, int(in.wavelength)); shift > c.Degree/2 || (shift > 0) != (in.pool > 0) || c.PerLink && shift > 0 && int(in.pool) != 1+fibre {
			t.Fatalf("shifted by %d with pool %d", shift, in.pool)
		}
	}
	if idle := f.idle[:c.Fibres*f.stride/64].Count(); idle+len(held) != c.channels() {
		t.Fatalf("%d idle and %d held of %d", idle, len(held), c.channels())
	}
	for pool := 1; pool < len(f.free); pool++ {
		if f.free[pool] < 0 || int(f.free[pool]+inUse[pool])*(len(f.free)-1) != c.Converters {
			t.Fatalf("pool %d has %d free and %d in use", pool, f.free[pool], inUse[pool])
		}
	}
	if f.converted != len(on)-int(inUse[0]) {
		t.Fatalf("%d converted, want %d", f.converted, len(on)-int(inUse[0]))
	}
}

type recorder struct{ candidates []int }

func (r *recorder) Convert(request *sim.Conversion) int {
	r.candidates = slices.Clone(request.Candidates)
	return request.Candidates[0]
}

func TestPoliciesChooseAsDefined(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawConfig(t)
		idle, from := bitset.Full(c.Wavelengths), rapid.IntRange(0, c.Wavelengths-1).Draw(t, "from")
		var candidates, distances []int
		for w := range c.Wavelengths {
			if w == from || rapid.IntRange(0, 3).Draw(t, "busy") > 0 {
				idle.Remove(w)
			} else if c.distance(w, from) <= c.Degree/2 {
				candidates, distances = append(candidates, w), append(distances, c.distance(w, from))
			}
		}
		want := map[int]bool{}
		for i, w := range candidates {
			if c.Policy == Random || c.Policy == Far && distances[i] == slices.Max(distances) || c.Policy == Near && distances[i] == slices.Min(distances) {
				want[w] = true
			}
		}
		f, got := newFabric(c, random.NewSeed(random.PCG, "")), map[int]bool{}
		for range 30 * max(len(want), 1) { // each tie is missed with probability e^-30
			chosen := f.convert(idle, from)
			if got[chosen] = true; !want[chosen] && (chosen != -1 || len(want) > 0) {
				t.Fatalf("chose %d, want one of %v", chosen, want)
			}
		}
		if len(got) < len(want) {
			t.Fatalf("chose %v, want all of %v", got, want)
		}
		seen := &recorder{}
		f.Plugin = seen
		if f.convert(idle, from); !slices.Equal(seen.candidates, candidates) {
			t.Fatalf("a plug-in is offered %v, want %v", seen.candidates, candidates)
		}
	})
}
