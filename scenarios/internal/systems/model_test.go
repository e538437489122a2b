package systems

import (
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

func TestModelsDeclareTheirCase(t *testing.T) {
	for _, c := range []struct {
		arguments, model, assumes string
		exact                     bool
	}{
		{"port", "engset-overflow", "", true},
		{"port", "engset", "blocked=cleared", false},
		{"port off_period=gamma:0.1", "engset-overflow", "off_period=exp", false},
		{"port off_period=gamma:1", "engset-overflow", "", true},
		{"port blocked=cleared on_period=det", "engset", "", true},
		{"hybrid on_period=lognormal:2", "chain", "on_period=exp", false},
		{"hybrid on_period=lognormal:2 burst_share=0", "engset", "", true},
		{"tandem holding_time=det holding=carried", "ipp", "holding=independent holding_time=exp", false},
		{"tandem links=1 cross_scv=1 holding_time=det", "poisson", "", true},
		{"port source_groups=4:4+28:1 wavelengths=8", "engset-overflow", "", true},
		{"port source_groups=4:4+28:1 wavelengths=8 off_period=det", "refined", "", false},
		{"port periods=gamma:1", "refined", "", false},
		{"hybrid priority=circuits", "chain", "", true},
		{"hybrid priority=circuits", "refined", "priority=none", false},
		{"hybrid priority=circuits burst_share=0", "engset", "", true},
		{"tandem links=2 on_period=gamma:4", "chain", "on_period=exp", false},
		{"tandem links=1 cross_scv=1 off_period=det", "chain", "", true},
		{"node on_period=gamma:0.5", "refined", "", false},
		{"node on_period=gamma:0.5", "akar", "on_period=exp", false},
		{"node hot_spot=0.3", "akar", "hot_spot=even", false},
		{"node sharing=link", "akar", "sharing=node", false},
		{"node sharing=link range=full converters=64", "akar", "", true},
		{"network paths=3 retries=1", "reduced-load", "retries=0 paths=1", false},
	} {
		models := build(t, c.arguments).Models
		m := models[slices.IndexFunc(models, func(m Model) bool { return m.Name == c.model })]
		if strings.Join(m.assumes, " ") != c.assumes || m.Exact() != c.exact {
			t.Errorf("%s: %s assumes %q, exact %t", c.arguments, c.model, m.assumes, m.Exact())
		}
		if !slices.IsSortedFunc(models, func(a, b Model) int { return a.rank() - b.rank() }) {
			t.Errorf("%s: a model of another case stands before one of this case", c.arguments)
		}
		for _, assumed := range m.assumes {
			if name, _, _ := strings.Cut(assumed, "="); !slices.ContainsFunc(Find(strings.Fields(c.arguments)[0]).Keys, func(k *keys.Key) bool { return k.Name == name }) {
				t.Errorf("%s is no key", name)
			}
		}
	}
}
