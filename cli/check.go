package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func (a *app) checkFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.check, "check", false, "exit with 3 if the simulation disagrees with an exact model or, with --against, a supplied value")
	cmd.Flags().Var(&a.tolerance, "tolerance", "widen the interval by this `SHARE` when checking supplied values, as in 0.05 or 5%")
}

// share is a flag's value from 0 to 1.
type share float64

func (s *share) String() string { return strconv.FormatFloat(float64(*s), 'g', -1, 64) }
func (*share) Type() string     { return "share" }

func (s *share) Set(typed string) error {
	number, percent := strings.CutSuffix(typed, "%")
	x, err := text.Number(number)
	if percent {
		x /= 100
	}
	if *s = share(x); err != nil || x < 0 || x > 1 {
		return errors.New("allowed: a share from 0 to 1, as in 0.05 or 5%")
	}
	return nil
}

func (a *app) againstFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.against, "against", "", "set your own values, from the table in `FILE`, beside the results")
}

// supply carries out --against on stored results.
func (a *app) supply(c *results.Campaign) (notes []string, err error) {
	if a.against == "" {
		return nil, nil
	}
	return scenarios.Supply(c, a.against)
}

// verdict carries out --check. Supplied values, if there are any, take the place of the
// exact models: one chance miss of ours must not fail the user's model.
func (a *app) verdict(c *results.Campaign) error {
	if !a.check {
		return nil
	}
	what, passing := "supplied values", "agree with"
	tested, failures := scenarios.CheckSupplied(c, float64(a.tolerance))
	if tested == 0 {
		what = "exact values"
		tested, failures = scenarios.Check(c)
	} else if a.tolerance > 0 {
		passing = "are within the tolerance of"
	}
	verified, misses := verifiedAnswers(c)
	switch {
	case len(misses) > 0:
		return failure(misses, verified, "verified answers")
	case len(failures) > 0:
		return failure(failures, tested, what)
	case tested > 0:
		a.note(fmt.Sprintf("check passed: %d %s %s the simulation", tested, what, passing))
	case verified > 0:
		a.note(fmt.Sprintf("check passed: none of %s misses its target", text.Count(verified, "verified answer")))
	default:
		a.note("warning: nothing was checked: no exact model met a simulation with enough losses")
	}
	return nil
}

func failure(failures []string, tested int, what string) error {
	const mostShown = 20
	shown := failures[:min(len(failures), mostShown):min(len(failures), mostShown)]
	if len(failures) > mostShown {
		shown = append(shown, fmt.Sprintf("and %d more", len(failures)-mostShown))
	}
	return fmt.Errorf("%w for %d of %d %s:\n  %s", errCheckFailed, len(failures), tested, what, strings.Join(shown, "\n  "))
}

func verifiedAnswers(c *results.Campaign) (verified int, misses []string) {
	for _, p := range c.Points {
		if p.Sizing == nil || p.Answer == nil || p.Verified == "" || p.Verified == string(results.Undecided) {
			continue
		}
		if verified++; p.Verified == "misses" {
			misses = append(misses, strings.TrimSpace(fmt.Sprintf("%s %s=%g blocks %s, for a target of %g", p.Given, p.For, *p.Answer, p.Measures[0].Simulated, p.Target)))
		}
	}
	return verified, misses
}
