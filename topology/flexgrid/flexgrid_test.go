package flexgrid_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

func usual() flexgrid.Requests {
	return flexgrid.Requests{
		Sizes:       []flexgrid.Size{{Value: 100, Weight: 1}},
		Modulations: []flexgrid.Modulation{{Bits: 2, ReachKm: 2500}, {Bits: 4, ReachKm: 625}, {Bits: 3, ReachKm: 1250}},
		SlotWidth:   12.5,
		GuardSlots:  1,
	}
}

func ExampleRequests_Width() {
	requests := flexgrid.Requests{
		Sizes:       []flexgrid.Size{{Value: 100, Weight: 1}},
		Modulations: []flexgrid.Modulation{{Bits: 4, ReachKm: 625}, {Bits: 2, ReachKm: 2500}},
		SlotWidth:   12.5,
		GuardSlots:  1,
	}
	fmt.Println(requests.Width(100, 625), requests.Width(100, 626), requests.Width(100, 3000))
	// Output: 3 5 0
}

func TestWidthAtBoundaries(t *testing.T) {
	narrow := flexgrid.Requests{Modulations: []flexgrid.Modulation{{Bits: 1, ReachKm: 0.3}}, SlotWidth: 0.7}
	for _, c := range []struct {
		requests flexgrid.Requests
		size, km float64
		want     int
	}{
		{usual(), 75, 1250, 3},
		{usual(), 75.001, 1250, 4},
		{usual(), 75, 1250.000001, 4},
		{usual(), 1e-300, 0, 2},
		{usual(), 1e300, 0, 1<<29 + 1},
		{narrow, 2.1, math.Nextafter(0.3, 1), 3},
		{flexgrid.Requests{InSlots: true, GuardSlots: 2}, 3, 1e9, 5},
	} {
		if got := c.requests.Width(c.size, c.km); got != c.want {
			t.Errorf("size %g over %g km takes %d slots, want %d", c.size, c.km, got, c.want)
		}
	}
}

func TestCheck(t *testing.T) {
	if err := usual().Check(); err != nil {
		t.Error(err)
	}
	for want, spoil := range map[string]func(*flexgrid.Requests){
		"at least one size":       func(r *flexgrid.Requests) { r.Sizes = nil },
		"size must be":            func(r *flexgrid.Requests) { r.Sizes[0].Value = math.NaN() },
		"weight of size 100":      func(r *flexgrid.Requests) { r.Sizes[0].Weight = -1 },
		"whole number":            func(r *flexgrid.Requests) { r.InSlots, r.Sizes[0].Value = true, 1.5 },
		"at least one modulation": func(r *flexgrid.Requests) { r.Modulations = nil },
		"NaN km":                  func(r *flexgrid.Requests) { r.Modulations[1].ReachKm = math.NaN() },
		"slot width":              func(r *flexgrid.Requests) { r.SlotWidth = 0 },
		"guard":                   func(r *flexgrid.Requests) { r.GuardSlots = -1 },
	} {
		r := usual()
		spoil(&r)
		if err := r.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}
