package keys

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

func TestAValueIsTracedToTheFirstCaseThatHasIt(t *testing.T) {
	load, fibres := &Key{Name: "load"}, &Key{Name: "fibres"}
	set := func(k *Key, line int, x float64) Settings {
		return Settings{{Key: k, Values: []results.Value{{Number: x}}, Origin: Origin{Line: line}}}
	}
	sources := Grid{Settings: set(load, 1, 0.9), Cases: []Settings{set(fibres, 2, 0.5), set(load, 3, 0.5), set(load, 4, 0.5), set(load, 5, 0.7)}}.Sources()
	for x, want := range map[float64]int{0.5: 3, 0.7: 5, 0.9: 1} {
		if got := sources.Given(results.Params{{Key: "load", Value: results.Value{Number: x}}}, "load"); got.Line != want {
			t.Errorf("load=%g is from line %d, want %d", x, got.Line, want)
		}
	}
}
