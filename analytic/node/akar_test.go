package node_test

import (
	"context"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/lambdaloss/lambdaloss/analytic/node"
)

type model func(context.Context, node.Switch) (node.Result, error)

// references pairs the paper's model, computed independently, with long simulations.
var references = []struct {
	node.Switch
	akar, simulated float64
}{
	{node.Switch{Fibres: 2, Wavelengths: 8, Converters: 1, Load: 0.3}, 0.1302318893, 0.0761603},
	{node.Switch{Fibres: 2, Wavelengths: 8, Converters: 1, Load: 0.3, UniformWavelength: true}, 0.1302318893, 0.136072},
	{node.Switch{Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.7}, 0.2140550462, 0.201898},
	{node.Switch{Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.3, Range: node.Circular, Degree: 4}, 0.006494356517, 0.00649503},
	{node.Switch{Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.3, Range: node.Circular, Degree: 4, Policy: node.Random}, 0.006494356517, 0.00698963},
	{node.Switch{Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.3, Range: node.Circular, Degree: 4, Policy: node.Near}, 0.006494356517, 0.0074175},
	{node.Switch{Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.3, Range: node.Noncircular, Degree: 2}, 0.04283189787, 0.0478233},
	{node.Switch{Fibres: 4, Wavelengths: 8, Converters: 8, Load: 0.3}, 0.002155495649, 0.0024246},
}

func TestAkarMatchesReference(t *testing.T) {
	for _, c := range references {
		got, err := node.Akar(t.Context(), c.Switch)
		if err != nil || !scalar.EqualWithinRel(got.Blocking, c.akar, 1e-8) {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}

func benchmark(b *testing.B, solve model, s node.Switch) {
	for b.Loop() {
		if _, err := solve(b.Context(), s); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkAkar(b *testing.B) {
	benchmark(b, node.Akar, node.Switch{Fibres: 16, Wavelengths: 16, Converters: 64, Load: 0.7})
}
