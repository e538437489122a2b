package script

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/lambdaloss/lambdaloss/sim"
)

// Convert asks the script for a packet's wavelength.
func (s *Script) Convert(packet *sim.Conversion) int {
	c := s.take()
	chosen := c.Convert(packet)
	s.callers.Put(c)
	return chosen
}

func (c *caller) Convert(packet *sim.Conversion) int {
	if c.conversion == nil || c.state != nil { // the script may have kept the last one's lists
		c.conversion = &conversion{common: common{state: c.state}}
	}
	r := c.conversion
	r.Conversion = packet
	r.candidates.forget()
	r.busy.forget()
	chosen := sim.Refuse
	if answer := c.call(r); answer != starlark.None {
		if chosen = index(answer); !slices.Contains(packet.Candidates, chosen) {
			c.reject(answer, r, "it must return one of the candidates, or None")
		}
	}
	r.Conversion = nil
	return chosen
}

type conversion struct {
	common
	// Conversion is nil once the call is over.
	*sim.Conversion
	candidates, busy list
}

func (*conversion) Type() string { return "request" }

func (r *conversion) String() string {
	if r.Conversion == nil {
		return "request(over)"
	}
	return fmt.Sprintf("request(wavelength=%d, candidates=%s, free_converters=%d)", r.Wavelength, fill(&list{}, r.Candidates, integer), r.FreeConverters)
}

func (*conversion) AttrNames() []string {
	return append([]string{"busy", "candidates", "free_converters", "wavelength"}, commonNames...)
}

func (r *conversion) Attr(field string) (value starlark.Value, _ error) {
	if r.Conversion == nil {
		return nil, errOver
	}
	switch field {
	case "wavelength":
		value = integer(r.Wavelength)
	case "candidates":
		value = lazy(&r.candidates, func() []int { return r.Candidates }, integer)
	case "busy":
		value = lazy(&r.busy, func() []bool { return r.Busy }, boolean)
	case "free_converters":
		value = integer(r.FreeConverters)
	default:
		return r.attr(field, r.Number, r.Parameter, r.Parameters, r.Rand)
	}
	return value, nil
}
