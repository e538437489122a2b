package systems

import (
	"context"
	"strconv"

	"github.com/lambdaloss/lambdaloss/analytic/tandem"
)

func (k *tandemKeys) models() []Model {
	path := tandem.Path{Links: k.links.get(), Wavelengths: k.wavelengths.get(), Cross: tandem.Stream(k.cross.get()), Local: tandem.Stream(k.local.get()), Carried: k.carried.get()}
	poisson := path.Cross.SCV == 1
	bursty := func(s tandem.Stream) bool { return s.Load > 0 && s.SCV > 1 && s.OnFraction < 1 }
	model := func(name string, exactUpTo func(link int) bool, solve func(context.Context, tandem.Path) (tandem.Result, error)) Model {
		upTo := func(link int, exact bool) claim {
			// The first link does not feel how the others are held, and Erlang's formula is insensitive.
			steady := !bursty(path.Cross) && (link == 1 || !bursty(path.Local))
			return claimFor(exact, k.carried.being("independent").or(link == 1 || name == "refined"), k.holding.beingExponential().or(link == 1 && poisson),
				k.on.beingExponential().or(steady), k.off.beingExponential().or(steady))
		}
		return newModel(name, upTo(path.Links, exactUpTo(path.Links)), func(ctx context.Context, s *Sheet) error {
			r, err := solve(ctx, path)
			s.add("blocking", "all", r.EndToEnd)
			write := func(metric string, byLink []float64) {
				for i, value := range byLink {
					s.addAs(upTo(i+1, exactUpTo(i+1)), metric, "link:"+strconv.Itoa(i+1), value)
				}
			}
			write("blocking", r.Links)
			write("peakedness", r.Peakedness)
			for _, warning := range r.Warnings {
				s.warn(warning)
			}
			return err
		})
	}
	first := func(link int) bool { return link == 1 }
	widest := 128.0
	if path.Carried {
		widest = 64
	}
	onFraction := func(s tandem.Stream) setting { return within("on-fractions", s.OnFraction, 0.1, 0.8).or(!bursty(s)) }
	return []Model{
		model("chain", func(int) bool { return true }, tandem.Chain),
		model("refined", first, tandem.Refined).measuredFor(k.links.within(3, 10), k.wavelengths.within(4, widest),
			within("SCVs", max(path.Cross.SCV, path.Local.SCV), 1, 16), onFraction(path.Cross), onFraction(path.Local)),
		model("ipp", first, tandem.IPP),
		model("poisson", func(link int) bool { return link == 1 && poisson }, tandem.Poisson).farOff(func(blocking float64) string {
			// So it is at every such point of the grids in docs/accuracy.md.
			if blocking > 0 && blocking < 0.01 && path.Cross.Load > 0 && path.Cross.SCV >= 4 && path.Cross.OnFraction <= 0.8 && path.Wavelengths <= 128 {
				return "can be over twice too low for such bursty traffic at such a load"
			}
			return ""
		}),
	}
}
