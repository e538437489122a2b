package flexgrid_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

func TestFormatsGiveWidthsOutright(t *testing.T) {
	r := flexgrid.Requests{
		Sizes: []flexgrid.Size{{Value: 10, Weight: 1}, {Value: 100, Weight: 1}}, GuardSlots: 1,
		Formats: []flexgrid.Format{
			{Size: 10, Name: "slow", Slots: 1, ReachKm: 5000}, {Size: 10, Name: "fast", Slots: 1, ReachKm: 500},
			{Size: 100, Name: "slow", Slots: 8, ReachKm: 4000}, {Size: 100, Name: "fast", Slots: 3, ReachKm: 500},
		},
	}
	if err := r.Check(); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		size, km   float64
		width      int
		modulation string
	}{{100, 500, 3, "fast"}, {100, 501, 8, "slow"}, {100, 4001, 0, ""}, {10, 1, 1, "fast"}, {10, 4001, 1, "slow"}} {
		if width, name := r.Width(c.size, c.km), r.Modulation(c.size, c.km); width != c.width || name != c.modulation {
			t.Errorf("%+v: got %d slots of %q", c, width, name)
		}
	}
	if got := r.Reaches(); !slices.Equal(got, []float64{500, 4000, 5000}) {
		t.Errorf("got reaches %v", got)
	}
	r.Sizes[0].Value = 40
	if err := r.Check(); err == nil || !strings.Contains(err.Error(), "size of 40") {
		t.Errorf("got %v for a size without a format", err)
	}
}

func TestModulationsGoByTheirBits(t *testing.T) {
	r := flexgrid.Requests{Modulations: []flexgrid.Modulation{{Bits: 2, ReachKm: 900}, {Bits: 4, ReachKm: 300}}}
	got := []string{r.Modulation(1, 300), r.Modulation(1, 301), r.Modulation(1, 901)}
	if !slices.Equal(got, []string{"4", "2", ""}) || !slices.Equal(r.Reaches(), []float64{300, 900}) {
		t.Errorf("got %q and reaches %v", got, r.Reaches())
	}
}
