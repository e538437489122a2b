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
	r := &c.conversion
	r.Conversion = packet
	r.candidates.forget()
	r.busy.forget()
	chosen := sim.Refuse
	if answer := s.call(c, r); answer != starlark.None {
		if chosen = index(answer); !slices.Contains(packet.Candidates, chosen) {
			s.reject(answer, r, "it must return one of the candidates, or None")
		}
	}
	s.callers.Put(c)
	return chosen
}

type conversion struct {
	record
	*sim.Conversion
	candidates, busy list
}

func (*conversion) Type() string { return "request" }

func (r *conversion) String() string {
	return fmt.Sprintf("request(wavelength=%d, candidates=%s, free_converters=%d)", r.Wavelength, fill(&list{}, r.Candidates, integer), r.FreeConverters)
}

func (*conversion) AttrNames() []string {
	return []string{"busy", "candidates", "free_converters", "parameter", "random", "wavelength"}
}

func (r *conversion) Attr(field string) (value starlark.Value, _ error) {
	switch field {
	case "wavelength":
		value = integer(r.Wavelength)
	case "candidates":
		value = lazy(&r.candidates, func() []int { return r.Candidates }, integer)
	case "busy":
		value = lazy(&r.busy, func() []bool { return r.Busy }, boolean)
	case "free_converters":
		value = integer(r.FreeConverters)
	case "parameter":
		value = number(r.Parameter)
	case "random":
		value = uniform(r.Rand)
	}
	return value, nil
}
