package tandem

import (
	"context"
	"fmt"
	"strconv"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/stream"
)

// smoothBelow is the peakedness that earns a warning. Rounding alone leaves a
// Poisson stream just short of 1.
const smoothBelow = 1 - 1e-6

// IPP solves the model of Battestilli and Perros, "Performance Evaluation of an
// OBS Network as a Tandem Network of IPP/M/W/W Nodes": each link alone, offered
// an IPP fitted to two moments of its arrivals. It is exact on the first link.
func IPP(ctx context.Context, p Path) (Result, error) {
	if err := p.check("ipp"); err != nil {
		return Result{}, err
	}
	r := Result{Links: make([]float64, p.Links), Peakedness: make([]float64, p.Links)}
	local := p.Local.process().Moments()
	arrivals, outcome := p.Cross.process().Moments(), p.firstLink()
	var smooth []int
	for link := range p.Links {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		if link > 0 {
			arrivals = outcome.Departure.Plus(local)
			outcome = arrivals.Offer(p.Wavelengths)
		}
		r.Links[link], r.Peakedness[link] = outcome.Blocking, arrivals.Peakedness()
		if r.Peakedness[link] < smoothBelow {
			smooth = append(smooth, link+1)
		}
	}
	r.EndToEnd = lostAnywhere(r.Links)
	if len(smooth) > 0 {
		r.Warnings = []string{smoothWarning(smooth)}
	}
	return r, nil
}

func smoothWarning(links []int) string {
	where := "link " + strconv.Itoa(links[0])
	if len(links) > 1 {
		where = fmt.Sprintf("%d links, from %s", len(links), where)
	}
	return "traffic is smoother than Poisson at " + where +
		": no IPP fits it, so a Bernoulli process with the same mean and variance is used there"
}

// Poisson applies Erlang B to each link, with the load that the links before it
// let through. It ignores burstiness.
func Poisson(ctx context.Context, p Path) (Result, error) {
	if err := p.check("poisson"); err != nil {
		return Result{}, err
	}
	r := Result{Links: make([]float64, p.Links)}
	load := p.Cross.Load
	for link := range p.Links {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		blocking, err := analytic.ErlangB(p.Wavelengths, load)
		if err != nil {
			return Result{}, fmt.Errorf("link %d: %w", link+1, err)
		}
		r.Links[link] = blocking
		load = load*(1-blocking) + p.Local.Load
	}
	r.EndToEnd = lostAnywhere(r.Links)
	return r, nil
}

// firstLink solves the link that only cross traffic enters.
func (p Path) firstLink() stream.Outcome { return p.Cross.process().Offer(p.Wavelengths) }
