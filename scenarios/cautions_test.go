package scenarios

import (
	"strings"
	"testing"
)

func TestTheBestModelGetsANoteOutsideItsMeasuredRange(t *testing.T) {
	for arguments, want := range map[string]string{
		"port periods=gamma:0.5":                              "",
		"port periods=gamma:0.5 wavelengths=200 load=1":       "only for servers from 2 to 128,",
		"port periods=lognormal:2 load=0.2":                   "only for a blocking from 1e-5 to 0.3 and gamma periods of shape 0.1 to 5,",
		"hybrid burst_load=0.001 circuit_load=0.001":          "", // the chain is exact
		"node periods=gamma:0.5":                              "",
		"node converters=2":                                   "only for converter ratios from 0.05 to 1,",
		"tandem wavelengths=80 cross_load=40 holding=carried": "only for wavelengths from 4 to 64,",
		"node fibres=20 range=full arrival_wavelength=own":    "only for fibres from 2 to 16,",
	} {
		warnings := strings.Join(must(t)(load(t, arguments).Model(t.Context(), Options{})).Points[0].Warnings, "\n")
		if noted := strings.Contains(warnings, "model refined: its error was measured"); noted != (want != "") || !strings.Contains(warnings, want) {
			t.Errorf("%s: %q", arguments, warnings)
		}
	}
}

func TestAValueOverTwiceOffGetsACaution(t *testing.T) {
	for arguments, want := range map[string]string{"port load=0.8": "", "port load=0.3": "gives over twice the value of engset-overflow, the better model here"} {
		overall := must(t)(load(t, arguments).Model(t.Context(), Options{})).Points[0].Measures[0]
		if overall.Model("erlang-b").Caution != want || overall.Model("engset-overflow").Caution != "" || overall.Model("engset").Caution != "" {
			t.Errorf("%s: %+v", arguments, overall.Models)
		}
	}
}

func TestAModelKnownToBeFarOffGetsACautionOnItsOwn(t *testing.T) {
	for arguments, want := range map[string]bool{"tandem links=2 cross_load=5": true, "tandem links=2 cross_load=5 cross_scv=1": false, "tandem links=2 cross_load=14": false} {
		overall := must(t)(choosing(t, load(t, arguments), "poisson").Model(t.Context(), Options{})).Points[0].Measures[0]
		if caution := overall.Model("poisson").Caution; (caution != "") != want {
			t.Errorf("%s: %q", arguments, caution)
		}
	}
}
