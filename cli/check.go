package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func (a *app) checkFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.check, "check", false, "exit with 3 if the simulation disagrees with an exact model, a bound or, with --against, a supplied value")
	a.toleranceFlag(cmd)
}

func (a *app) toleranceFlag(cmd *cobra.Command) {
	cmd.Flags().Var(&a.tolerance, "tolerance", "let a supplied value agree within this `SHARE` of the interval, as in 0.05 or 5% (default: the folder's, or 0)")
}

// share is a flag's value from 0 to 1.
type share struct {
	value float64
	given bool
}

func (s *share) String() string { return strconv.FormatFloat(s.value, 'g', -1, 64) }
func (*share) Type() string     { return "share" }

func (s *share) Set(typed string) error {
	number, percent := strings.CutSuffix(typed, "%")
	x, err := text.Number(number)
	if percent {
		x /= 100
	}
	if *s = (share{x, true}); err != nil || x < 0 || x > 1 {
		return errors.New("allowed: a share from 0 to 1, as in 0.05 or 5%")
	}
	return nil
}

func (a *app) againstFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.against, "against", "", "set your own values, from the table in `FILE`, beside the results")
}

// tolerate lets --tolerance replace the one that a folder keeps.
func (a *app) tolerate(c *results.Campaign) {
	if c != nil && a.tolerance.given {
		c.Tolerate(a.tolerance.value)
	}
}

// supply carries out --against and --tolerance on stored results.
func (a *app) supply(c *results.Campaign) (notes []string, err error) {
	a.tolerate(c)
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
	what, passing, proviso := "supplied values", "agree with", ""
	tested, failures := scenarios.CheckSupplied(c, c.Tolerance)
	if tested == 0 {
		what = "exact values"
		if tested, failures = scenarios.Check(c); hasModel(c, func(m results.Model) bool { return m.Kind == results.Bound }) {
			what = "exact values and bounds"
		}
		if hasModel(c, func(m results.Model) bool { return m.Kind == results.Exact && m.Verdict == results.Differs }) {
			proviso = ", once its intervals are widened for their number"
		}
	} else if c.Tolerance > 0 {
		passing = "are within the tolerance of"
	}
	verified, misses := verifiedAnswers(c)
	switch {
	case len(misses) > 0:
		return failure(misses, verified, "verified answers")
	case len(failures) > 0:
		return failure(failures, tested, what)
	case tested == 1:
		one := strings.NewReplacer("exact values and bounds", "exact value or bound", "values", "value", "agree ", "agrees ", "are ", "is ")
		a.note("check passed: 1 " + one.Replace(what+" "+passing) + " the simulation")
	case tested > 0:
		a.note(fmt.Sprintf("check passed: %d %s %s the simulation%s", tested, what, passing, proviso))
	case verified > 0:
		a.note(fmt.Sprintf("check passed: none of %s misses its target", text.Count(verified, "verified answer")))
	default:
		a.note("warning: nothing was checked: no exact model met a simulation with enough losses")
	}
	return nil
}

func hasModel(c *results.Campaign, choose func(results.Model) bool) bool {
	return slices.ContainsFunc(c.Points, func(p results.Point) bool {
		return slices.ContainsFunc(p.Measures, func(m results.Measure) bool { return slices.ContainsFunc(m.Models, choose) })
	})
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
			misses = append(misses, strings.TrimSpace(fmt.Sprintf("%s %s=%g blocks %s, for a target of %g", p.Given, p.For, *p.Answer, p.Measure(p.Limited()).Simulated, p.Target)))
		}
	}
	return verified, misses
}
