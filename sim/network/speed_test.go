package network

import (
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// BenchmarkArrival is for profiles of the engines alone; "make bench" gives the ratios to the baseline.
func BenchmarkArrival(b *testing.B) {
	requests := flexgrid.Requests{SlotWidth: 12.5, GuardSlots: 1, Modulations: []flexgrid.Modulation{{Bits: 4, ReachKm: 625}, {Bits: 3, ReachKm: 1250}, {Bits: 2, ReachKm: 2500}, {Bits: 1, ReachKm: math.Inf(1)}}}
	for rate := 25.0; rate <= 100; rate++ {
		requests.Sizes = append(requests.Sizes, flexgrid.Size{Value: rate, Weight: 1})
	}
	elastic := func(c Config) (*sim.System, error) { return NewElastic(c, requests) }
	byLength := func(paths int) *routes.Table {
		return routed(b, "nsfnet22", routes.Options{Paths: paths, ByLength: true, ShorterTies: paths == 5})
	}
	for _, w := range []struct {
		name  string
		build func(Config) (*sim.System, error)
		Config
	}{
		{"signalled", New, Config{Routes: routed(b, "nsfnet", routes.Options{Paths: 1}), Wavelengths: 16, Erlangs: 100, LinkDelay: 0.01}},
		{"lengths", New, Config{Routes: byLength(1), Wavelengths: 16, Erlangs: 100, DelayPerKm: 5e-6}},
		{"instant", New, Config{Routes: byLength(1), Wavelengths: 16, Erlangs: 100, Assignment: FirstFit}},
		{"random", New, Config{Routes: byLength(1), Wavelengths: 16, Erlangs: 100}},
		{"wide", New, Config{Routes: byLength(3), Wavelengths: 80, Erlangs: 900, Assignment: FirstFit}},
		{"elastic", elastic, Config{Routes: byLength(5), Wavelengths: 100, Erlangs: 250, Assignment: FirstFit}},
		{"cutoff", elastic, Config{Routes: byLength(5), Wavelengths: 100, Erlangs: 250, Assignment: FirstFit, HoldingCutoff: 2}},
		{"slots=320", elastic, Config{Routes: byLength(5), Wavelengths: 320, Erlangs: 800, Assignment: FirstFit}},
	} {
		b.Run(w.name, func(b *testing.B) {
			w.HoldingMean = 0.1
			built, err := w.build(w.Config)
			if err != nil {
				b.Fatal(err)
			}
			system := engine.Open((*engine.Handle)(built))
			replica := system.Calendar(testSeed)
			if system.Jump != nil {
				replica = engine.NewJumper(system.Jump(testSeed), testSeed)
			}
			b.ResetTimer()
			replica.Advance(b.N)
		})
	}
}
