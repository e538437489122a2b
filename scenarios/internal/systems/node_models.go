package systems

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/node"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

// models has ownPolicy set for a plug-in or a script, which no model can see into.
func (k *nodeKeys) models(ownPolicy bool, on, off keys.Law) []Model {
	s := node.Switch{
		Fibres: k.fibres.get(), Wavelengths: k.wavelengths.get(), Converters: k.converters.get(), Degree: k.degree.get(), Load: k.load.get(),
		Range: node.Range(k.reach.get()), Policy: node.Policy(k.policy.get()), PerLink: k.perLink.get(), UniformWavelength: k.uniformWavelength.get(), HotSpot: k.hotSpot.get(),
	}
	if ownPolicy {
		s.Policy = node.Random
	}
	// With a converter for every channel and no limit of range, only a full fibre blocks.
	reachesAll := s.Range == node.Full || s.Degree/2 >= s.Wavelengths-1 || s.Range == node.Circular && s.Degree >= s.Wavelengths-1
	ample := s.Converters >= k.channels()
	builtIn := k.policy.being("random").or(!ownPolicy)
	even := k.hotSpot.being("even").or(text.Tidy(s.HotSpot*float64(s.Fibres)) == 1)
	onePool := []setting{k.perLink.being("node").or(ample || s.Converters == 0 || s.Fibres == 1), even, builtIn, k.on.beingExponential(), k.off.beingExponential()}
	write := func(sheet *Sheet, r node.Result, utilization claim) {
		sheet.add("blocking", "all", r.Blocking)
		sheet.add("fibre_full", "all", r.FibreFull)
		sheet.add("range_full", "all", r.RangeFull)
		sheet.add("pool_empty", "all", r.PoolEmpty)
		if s.Converters > 0 {
			sheet.addAs(utilization, "converter_utilization", "all", r.Utilization)
		}
	}
	return []Model{
		newModel("refined", approximates(builtIn), func(ctx context.Context, sheet *Sheet) (err error) {
			shaped := s
			shaped.Periods = new(node.Periods)
			if shaped.Periods.On, shaped.Periods.Off, err = modelled(on, off); err != nil {
				return err
			}
			r, err := node.Refined(ctx, shaped)
			write(sheet, r, approximates(builtIn))
			if s.HotSpot > 0 {
				sheet.add("blocking", "fibre:hot", r.Hot)
			}
			if s.HotSpot > 0 && s.HotSpot < 1 {
				sheet.add("blocking", "fibre:other", r.Other)
			}
			return err
		}).measuredFor(k.fibres.within(2, 16), k.wavelengths.within(4, 128), within("converter ratios", min(k.converterRatio.get(), 1), 0.05, 1), even,
			k.perLink.being("node"), k.uniformWavelength.being("own"), k.on.beingMeasured(), k.off.beingMeasured()),
		newModel("akar", claimFor(reachesAll && ample, onePool...), func(ctx context.Context, sheet *Sheet) error {
			r, err := node.Akar(ctx, s)
			write(sheet, r, claimFor(reachesAll && ample && s.UniformWavelength, onePool...))
			// An input channel's own packet would be one in N of the collisions.
			if !s.UniformWavelength && r.PoolEmpty+r.RangeFull > r.FibreFull*float64(s.Fibres)/50 && s.Fibres > 1 && s.Fibres < 50 {
				sheet.warn(fmt.Sprintf(
					"it lets an input channel collide with its own packet, which adds about 1 collision in %d; arrival_wavelength=uniform simulates that", s.Fibres))
			}
			return err
		}),
	}
}
