package node

import (
	"maps"
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// fabricWith has # for each busy wavelength of the first fibre.
func fabricWith(c Config, wavelengths string) *fabric {
	c.Fibres, c.Wavelengths = 2, len(wavelengths)
	f := newFabric(c, random.NewSeed(random.PCG, "test"))
	for w, mark := range wavelengths {
		if mark == '#' {
			f.idle.Remove(w)
		}
	}
	return &f
}

// The packet comes on wavelength 1.
func TestEachPolicyOnPaper(t *testing.T) {
	for _, c := range []struct {
		wavelengths       string
		reach             Range
		degree            int
		far, near, random []int
	}{
		{".#.#..#.", Full, 0, []int{7}, []int{0, 2}, []int{0, 2, 4, 5, 7}},
		{".#.#..#.", Circular, 8, []int{5}, []int{0, 2}, []int{0, 2, 4, 5, 7}},
		{".#.#..#.", Circular, 4, []int{7}, []int{0, 2}, []int{0, 2, 7}},
		{"###.....", Circular, 4, []int{3, 7}, []int{3, 7}, []int{3, 7}},
		{".##.....", Noncircular, 4, []int{3}, []int{0}, []int{0, 3}},
		{"####....", Noncircular, 4, []int{-1}, []int{-1}, []int{-1}},
	} {
		for policy, want := range map[Policy][]int{Far: c.far, Near: c.near, Random: c.random} {
			f, chosen := fabricWith(Config{Range: c.reach, Degree: c.degree, Policy: policy}, c.wavelengths), map[int]bool{}
			for range 200 { // one of five is missed with probability e^-44
				chosen[f.convert(f.fibre(0), 1)] = true
			}
			if got := slices.Sorted(maps.Keys(chosen)); !slices.Equal(got, want) {
				t.Errorf("%s in range %d of degree %d: policy %d takes %v, want %v", c.wavelengths, c.reach, c.degree, policy, got, want)
			}
		}
	}
}

func TestCausesAreTestedInOrder(t *testing.T) {
	for wavelengths, want := range map[string]int{"#####": fibreFull, "###..": rangeFull, "##...": poolEmpty} {
		f := fabricWith(Config{Range: Circular, Degree: 2}, wavelengths)
		if f.admit(&channel{}, 0, 1); f.lost[want][0] != 1 {
			t.Errorf("%s without converters loses %v", wavelengths, f.lost)
		}
	}
}

func TestAFibreCannotBorrowTheConvertersOfAnother(t *testing.T) {
	for perLink, wantLost := range map[bool]int{false: 0, true: 1} {
		f := fabricWith(Config{Converters: 2, PerLink: perLink}, "#...")
		for _, fibre := range []int{0, 0, 1, 1}[:2+2*wantLost] {
			f.admit(&channel{}, fibre, 0)
		}
		if f.converted != 2 || f.lost[poolEmpty][0] != wantLost {
			t.Errorf("per link %t: %d converted, and losses %v", perLink, f.converted, f.lost)
		}
	}
}
