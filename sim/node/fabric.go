package node

import (
	"math/rand/v2"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// fabric is the output side of the switch, which the rules and the Markov chain both drive.
type fabric struct {
	Config
	farthest int // shift
	// idle has a bit per output wavelength, stride bits to a fibre. The bits after
	// the last fibre stand in for the wavelength of a lost packet.
	idle   bitset.Set
	stride int
	// free counts converters by pool. Pool 0 stands in for no converter, so that a
	// departure needs no branch.
	free      []int32
	converted int

	// uneven draws the output fibre under a hot spot, and is nil otherwise.
	uneven random.Alias

	decisions *random.Stream
	request   sim.Conversion

	counts
}

// channel is an input wavelength, with what its packet holds while it is on.
type channel struct {
	output           int32 // a bit of fabric.idle
	wavelength, pool int16
}

func newFabric(c Config, seed random.Seed) fabric {
	f := fabric{Config: c, farthest: c.reach(), stride: 64 * bitset.Words(c.Wavelengths), decisions: seed.Stream("decisions"), counts: newCounts(c)}
	for range c.Fibres + 1 {
		f.idle = append(f.idle, bitset.Full(c.Wavelengths)...)
	}
	pools := 1 + (c.Fibres-1)*engine.Flag(c.PerLink)
	f.free = make([]int32, 1+pools)
	for pool := range pools {
		f.free[1+pool] = int32(c.Converters / pools)
	}
	f.request = sim.Conversion{Busy: make([]bool, c.Wavelengths), Rand: rand.New(f.decisions), Parameter: c.Parameter}
	if f.Plugin = engine.Own(c.Plugin); c.Parameters != nil {
		f.request.Parameters = *c.Parameters
	}
	if c.HotSpot > 0 {
		shares := make([]float64, c.Fibres)
		for fibre := range shares {
			shares[fibre] = c.shareOf(fibre)
		}
		f.uneven = random.NewAlias(shares)
	}
	return f
}

func (c Config) newChannels() []channel {
	channels := make([]channel, c.channels())
	for i := range channels {
		channels[i].wavelength = int16(i % c.Wavelengths)
	}
	return channels
}

func (f *fabric) fibre(i int) bitset.Set {
	words := f.stride >> 6
	return f.idle[i*words:][:words]
}

// destination draws a packet's output fibre and the wavelength that it wants there. It counts
// the packets, one or none, if they are for a hot fibre.
func (f *fabric) destination(in *channel, word uint64, packets int) (fibre, wavelength int) {
	if f.uneven == nil {
		fibre, word = random.Pick(word, f.Fibres)
	} else {
		fibre, word = f.uneven.Draw(word), random.Again(word)
		f.arrivedHot += packets & engine.Flag(fibre == 0)
	}
	if f.UniformWavelength {
		wavelength, _ = random.Pick(word, f.Wavelengths)
		return fibre, wavelength
	}
	return fibre, int(in.wavelength)
}

// admit switches a channel's new packet.
func (f *fabric) admit(in *channel, fibre, wavelength int) {
	f.arrived++
	if output := fibre*f.stride + wavelength; f.idle.Bit(output) == 1 {
		f.idle.Remove(output)
		in.output = int32(output)
	} else {
		f.contend(in, fibre, wavelength)
	}
}

// contend converts or loses a packet whose wavelength is busy.
func (f *fabric) contend(in *channel, fibre, wavelength int) {
	idle, pool := f.fibre(fibre), 1+fibre*engine.Flag(f.PerLink)
	cause := poolEmpty
	if f.free[pool] > 0 {
		f.request.FreeConverters = int(f.free[pool])
		if target := f.convert(idle, wavelength); target == sim.Refuse {
			cause = refused
		} else if target >= 0 {
			idle.Remove(target)
			f.free[pool]--
			f.converted++
			in.output, in.pool = int32(fibre*f.stride+target), int16(pool)
			return
		}
	}
	if _, n := f.inRange(idle, wavelength); n == 0 {
		cause = fibreFull + engine.Flag(idle.Count() > 0)
	}
	f.lose(cause, fibre)
	in.output = int32(f.Fibres * f.stride)
}

// release ends a channel's packet.
func (f *fabric) release(in *channel) {
	f.idle.Add(int(in.output))
	f.returnConverter(in.pool)
	in.pool = 0
}

func (f *fabric) returnConverter(pool int16) {
	f.free[pool]++
	f.converted -= engine.Flag(pool > 0)
}

func (f *fabric) pass(time float64) {
	f.time += time
	f.timeUsed += time * float64(f.converted)
}

func (f *fabric) Drain(tally []float64) {
	f.drain(tally, f.Converters)
	f.free[0] = 0 // or it would overflow
}

func (f *fabric) copyState(to *fabric) {
	to.idle, to.free, to.converted = append(to.idle[:0], f.idle...), append(to.free[:0], f.free...), f.converted
}
