package node

import (
	"context"

	"github.com/lambdaloss/lambdaloss/analytic/internal/overflow"
	"github.com/lambdaloss/lambdaloss/analytic/internal/period"
)

func (s Switch) source() period.Source {
	source := period.Source{Load: max(s.perIdleChannel(), overflow.MinLoad)} // a lighter one overflows the transforms
	if s.Periods != nil {
		source.On, source.Off = period.Shape(s.Periods.On), period.Shape(s.Periods.Off)
	}
	return source
}

// asPorts takes some servers, to which each of some channels sends a share of its packets, as a
// port of their own. It returns that port for the real periods, and for exponential ones.
func (s Switch) asPorts(channels, servers int, share float64) (shaped, plain overflow.System) {
	port := func(source period.Source) overflow.System {
		source = source.Thinned(share)
		return overflow.System{Sources: channels, Servers: servers, PerIdleSource: source.Load, DumpShare: 1, DumpTime: 1}.WithPeriods(source.On, source.Off)
	}
	return port(s.source()), port(period.Source{Load: s.source().Load})
}

// lossRatio compares two ports that differ only in their returns.
func lossRatio(ctx context.Context, a, b overflow.System) (float64, error) {
	if a.Servers == 0 || a.Servers >= a.Sources || a.PerIdleSource < overflow.MinLoad || a.Return == b.Return {
		return 1, nil
	}
	above, err := a.Solve(ctx)
	if err != nil {
		return 0, err
	}
	below, err := b.Solve(ctx)
	if err != nil || below.Lost() < tiny {
		return 1, err
	}
	return above.Lost() / below.Lost(), nil
}

// setBriefReturns gives each cause of loss its factor for the channels that return while it lasts. That
// time is much shorter than a packet, so it sees another side of the shapes than the chains do.
func (f *fibre) setBriefReturns(ctx context.Context) (err error) {
	p := f.pool
	// Without conversion, every collision is a loss, and the view of one wavelength has the whole effect.
	if f.source().Memoryless() || f.Wavelengths > 1 && (f.Converters == 0 || f.neighbours(0) == 0) {
		return nil
	}
	shaped, plain := f.asPorts(f.channels(), f.Wavelengths, f.share)
	if f.brief.fibreFull, err = lossRatio(ctx, shaped, plain); err != nil {
		return err
	}
	inRange := f.neighbours(f.Wavelengths/2) + 1
	shaped, plain = f.asPorts(f.Fibres*inRange, inRange, f.share)
	if f.brief.rangeFull, err = lossRatio(ctx, shaped, plain); err != nil {
		return err
	}
	requests := p.requests()
	if requests < overflow.MinLoad {
		return nil
	}
	shaped, plain = f.asPorts(f.channels(), p.converters, p.traffic*requests)
	again := p.asksAgain(requests)
	shaped.Return = (shaped.Return - plain.Return) / requests * again
	plain.Return = p.returns * again
	f.brief.poolEmpty, err = lossRatio(ctx, shaped, plain)
	return err
}
