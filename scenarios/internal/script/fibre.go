package script

import (
	"fmt"
	"math/bits"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/lambdaloss/lambdaloss/sim"
)

type fibre struct {
	record
	*sim.Fibre
	network *network
	// idle has a bit for each slot. With instant set-up it follows the fibre.
	idle []uint64
	// call is the one that the lists were made in.
	call                   int
	free, runs, neighbours list
	idleIn                 *starlark.Builtin
}

func (*fibre) Type() string            { return "fibre" }
func (f *fibre) Hash() (uint32, error) { return uint32(f.Index), nil }

func (f *fibre) CompareSameType(op syntax.Token, other starlark.Value, depth int) (bool, error) {
	o, _ := other.(*fibre) // it has the same type
	return starlark.CompareDepth(op, integer(f.Index), integer(o.Index), depth)
}

func (f *fibre) String() string {
	return fmt.Sprintf("fibre(index=%d, source=%s, target=%s, idle=%d)", f.Index, name(f.Source), name(f.Target), f.count(0, f.Slots))
}

func (*fibre) AttrNames() []string {
	return []string{"free", "idle", "idle_in", "index", "km", "neighbours", "runs", "slots", "source", "target"}
}

func (f *fibre) Attr(field string) (value starlark.Value, _ error) {
	if f.call != f.network.call {
		f.call = f.network.call
		f.network.renew(&f.free, &f.runs, &f.neighbours)
	}
	switch field {
	case "idle":
		value = integer(f.count(0, f.Slots))
	case "free":
		value = f.free.counted(f.Slots, func(slot int) starlark.Value { return boolean(f.idle[slot/64]>>(slot%64)&1 == 1) })
	case "idle_in":
		if f.idleIn == nil {
			f.idleIn = starlark.NewBuiltin("idle_in", f.countRange)
		}
		value = f.idleIn
	case "runs":
		value = lazy(&f.runs, func() []run { return runsOf(f.idle) }, run.value)
	case "neighbours":
		if err := f.network.visible(); err != nil {
			return nil, err
		}
		value = f.neighbours.counted(len(f.Neighbours), func(i int) starlark.Value { return f.network.fibre(f.Neighbours[i]) })
	case "index":
		value = integer(f.Index)
	case "slots":
		value = integer(f.Slots)
	case "source":
		value = name(f.Source)
	case "target":
		value = name(f.Target)
	case "km":
		value = number(f.Km)
	}
	return value, nil
}

func (f *fibre) countRange(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	var start, width int32
	err := starlark.UnpackArgs(b.Name(), args, named, "start", &start, "width", &width)
	return integer(f.count(max(int(start), 0), min(int(start)+int(width), f.Slots))), err
}

// count is the number of idle slots from start up to end.
func (f *fibre) count(start, end int) (idle int) {
	for start < end {
		taken := min(64-start%64, end-start)
		idle += bits.OnesCount64(f.idle[start/64] >> (start % 64) << (64 - taken))
		start += taken
	}
	return idle
}

// run is some idle slots side by side, with a busy one or the band's edge at each end.
type run struct{ start, width int }

func (r run) value() starlark.Value { return starlark.Tuple{integer(r.start), integer(r.width)} }

func runsOf(idle []uint64) (runs []run) {
	for i, word := range idle {
		for word != 0 {
			low := bits.TrailingZeros64(word)
			width := bits.TrailingZeros64(^(word >> low))
			if last := len(runs) - 1; last >= 0 && runs[last].start+runs[last].width == 64*i+low { // it began in the word before
				runs[last].width += width
			} else {
				runs = append(runs, run{64*i + low, width})
			}
			word &= word + 1<<low // clears the lowest run
		}
	}
	return runs
}
