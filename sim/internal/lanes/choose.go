package lanes

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// levels are the values of LAMBDALOSS_VECTOR, from the narrowest up.
var levels = []string{"off", "avx2", "avx512"}

// limit is the place in levels of the widest instructions allowed, or -1 for a value that is none of them.
func limit() int {
	if asked := strings.ToLower(strings.TrimSpace(os.Getenv("LAMBDALOSS_VECTOR"))); asked != "" {
		return slices.Index(levels, asked)
	}
	return len(levels) - 1
}

// CheckLimit refuses an unknown value of LAMBDALOSS_VECTOR.
func CheckLimit() error {
	if limit() < 0 {
		return fmt.Errorf("LAMBDALOSS_VECTOR is %q; allowed: %s", os.Getenv("LAMBDALOSS_VECTOR"), strings.Join(levels, " | "))
	}
	return nil
}

// chosen is the widest form that the processor has and the user allows. A form must
// first match the definition of a step on a short run, since equal bytes are promised everywhere.
var chosen = sync.OnceValue(func() form {
	forms := available()
	for level := min(limit(), len(forms)-1); level > 0; level-- {
		if matchesDefinition(forms[level], Switch{Sources: 9, Servers: 3, Request: 0.7, BurstEnd: 1.3}, 64) &&
			matchesDefinition(forms[level], Switch{Sources: 9, Servers: 3, Request: 0.7, CircuitRequest: 0.3, BurstEnd: 1.3}, 64) {
			return forms[level]
		}
	}
	return form{}
})

func matchesDefinition(f form, s Switch, steps int) bool {
	seeds := make([]random.Seed, engine.MostLanes)
	for lane := range seeds {
		seeds[lane] = random.NewSeed(random.PCG, "trial").Child("lane", lane)
	}
	tried := newGroup(f, s, seeds, nil)
	want := tried.state
	tried.step(&tried.state, len(seeds), steps)
	for lane := range seeds {
		want.stepAlone(lane, steps)
	}
	return tried.state == want
}
