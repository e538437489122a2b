package analytic

import (
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// ErrTooLarge is wrapped by the error for a system that would take more than
// about ten seconds to solve.
var ErrTooLarge = markov.ErrTooLarge

// maxSteps bounds the recurrences, whose steps each wait for a division.
const maxSteps = 1e9

func checkServers(servers int) error {
	switch {
	case servers < 0:
		return fmt.Errorf("analytic: servers is %d; it must be 0 or more", servers)
	case servers > maxSteps:
		return fmt.Errorf("%w: %d servers; the limit is %.0f", ErrTooLarge, servers, maxSteps)
	}
	return nil
}

func checkTraffic(name string, erlangs float64) error {
	if !(erlangs >= 0) || math.IsInf(erlangs, 1) {
		return fmt.Errorf("analytic: %s is %g; it must be finite and 0 or more", name, erlangs)
	}
	return nil
}

func checkSources(sources, servers int, perIdleSource float64) error {
	if sources < 1 {
		return fmt.Errorf("analytic: sources is %d; it must be 1 or more", sources)
	}
	if err := checkServers(servers); err != nil {
		return err
	}
	return checkTraffic("perIdleSource", perIdleSource)
}
