package flexgrid

import (
	"math"
	"slices"
	"strconv"
)

// Width returns the slots that a request of the size takes on a path of km
// kilometres, guard included, with the highest modulation that reaches. It
// returns 0 if none does. r must pass Check.
func (r Requests) Width(size, km float64) int {
	slots := size
	switch {
	case r.InSlots:
	case len(r.Formats) > 0:
		if i := r.format(size, km); i >= 0 {
			return r.Formats[i].Slots
		}
		return 0
	default:
		bits := r.bits(km)
		if bits == 0 {
			return 0
		}
		slots = size / (r.SlotWidth * bits)
	}
	return int(min(max(math.Ceil(slots*(1-slack)), 1), widest)) + r.GuardSlots
}

// Modulation names the modulation behind [Requests.Width]: by its bits per
// symbol, or by its format's name. It is "" if none reaches, and for sizes in slots.
func (r Requests) Modulation(size, km float64) string {
	switch {
	case r.InSlots:
	case len(r.Formats) > 0:
		if i := r.format(size, km); i >= 0 {
			return r.Formats[i].Name
		}
	case r.bits(km) > 0:
		return strconv.FormatFloat(r.bits(km), 'f', -1, 64)
	}
	return ""
}

// Reaches returns the lengths past which a request's width or modulation may
// change, each once and in rising order.
func (r Requests) Reaches() []float64 {
	var reaches []float64
	switch {
	case r.InSlots:
	case len(r.Formats) > 0:
		for _, f := range r.Formats {
			reaches = append(reaches, f.ReachKm)
		}
	default:
		for _, m := range r.Modulations {
			reaches = append(reaches, m.ReachKm)
		}
	}
	slices.Sort(reaches)
	return slices.Compact(reaches)
}

func within(km, reachKm float64) bool { return km*(1-slack) <= reachKm }

// bits returns those of the highest modulation that reaches, or 0.
func (r Requests) bits(km float64) (bits float64) {
	for _, m := range r.Modulations {
		if within(km, m.ReachKm) {
			bits = max(bits, m.Bits)
		}
	}
	return bits
}

// format returns the index of the narrowest format of the size that reaches, or
// -1. Of equally narrow ones, that with the shortest reach is the highest modulation.
func (r Requests) format(size, km float64) int {
	best := -1
	for i, f := range r.Formats {
		if f.Size != size || !within(km, f.ReachKm) {
			continue
		}
		if best < 0 || f.Slots < r.Formats[best].Slots || f.Slots == r.Formats[best].Slots && f.ReachKm < r.Formats[best].ReachKm {
			best = i
		}
	}
	return best
}
