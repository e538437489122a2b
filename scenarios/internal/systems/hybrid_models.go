package systems

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/hybrid"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

func (k *hybridKeys) models(on, off keys.Law) []Model {
	s := hybrid.Switch{
		Sources: k.sources.get(), Wavelengths: k.wavelengths.get(),
		BurstLoad: k.burstLoad.get(), CircuitLoad: k.circuitLoad.get(), DurationRatio: k.durationRatio.get(), Preemptive: k.preemptive.get(),
	}
	insensitive := s.BurstLoad == 0 // nothing freezes, so it is Engset's system
	shapes := []setting{k.on.beingExponential().or(insensitive), k.off.beingExponential().or(insensitive)}
	equal := k.preemptive.being("none").or(s.BurstLoad == 0 || s.CircuitLoad == 0)
	model := func(name string, standing claim, solve func(context.Context, hybrid.Switch) (hybrid.Result, error)) Model {
		return newModel(name, standing, func(ctx context.Context, sheet *Sheet) error {
			r, err := solve(ctx, s)
			sheet.add("blocking", "all", r.Blocking)
			if s.BurstLoad > 0 {
				sheet.add("blocking", "burst", r.BurstBlocking)
			}
			if s.CircuitLoad > 0 {
				sheet.add("blocking", "circuit", r.CircuitBlocking)
			}
			if s.Preemptive && s.BurstLoad > 0 && name == "chain" {
				sheet.add("preempted", "burst", r.Preempted)
			}
			sheet.add("offered_load", "all", r.Offered)
			sheet.add("carried_load", "all", r.Carried)
			sheet.addAs(exactFor(), "intended_load", "all", s.Intended())
			return err
		})
	}
	refined := model("refined", approximates(equal), func(ctx context.Context, s hybrid.Switch) (r hybrid.Result, err error) {
		if s.On, s.Off, err = modelled(on, off); err != nil {
			return r, err
		}
		return hybrid.Refined(ctx, s)
	})
	plain := append([]setting{equal}, shapes...)
	widest := 32.0
	if k.exponential() {
		widest = 128
	}
	refined = refined.measuredFor(k.wavelengths.within(2, widest), within("sources per wavelength", k.sources.float()/k.wavelengths.float(), 1.25, 8),
		k.durationRatio.within(1, 1000), k.on.beingMeasured(), k.off.beingMeasured())
	models := []Model{
		model("chain", exactFor(shapes...), hybrid.Chain),
		refined,
		model("fixed-point", approximates(plain...), hybrid.FixedPoint),
		model("fixed-point-eq6", approximates(plain...), hybrid.FixedPointEq6),
	}
	engset := model("engset", claimFor(insensitive, plain...), hybrid.Engset)
	if insensitive {
		return slices.Insert(models, 0, engset)
	}
	return append(models, engset)
}
