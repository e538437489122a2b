package port

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// What the tagged source is doing.
const (
	off = iota
	dumping
	served
	statuses
)

// tagged is a chain on one source's status, the busy servers, and the other sources that
// are dumping, which are its levels.
//
// A level is entered from below only with all servers busy. So all that lies below it
// comes down to where each state next enters it, and what time passes until then. That
// takes linear time and no subtraction, where markov.Solve would take quadratic time.
type tagged struct {
	Group
	others                    count
	servers, fewestBusy       int
	fewestDumping, topDumping int
}

// A passage is where the chain goes from a state, as rates or as probabilities, and the time that it takes.
type passage struct {
	// By status: with as many servers busy, with one more (or in the next level, if all are busy), and with all busy.
	same, next, full [statuses]float64
	// The time in all, with all servers busy, and with the tagged source off as well.
	time [3]float64
}

func (p *passage) add(weight float64, q *passage) {
	for s := range statuses {
		p.same[s] += weight * q.same[s]
		p.next[s] += weight * q.next[s]
		p.full[s] += weight * q.full[s]
		p.time[s] += weight * q.time[s]
	}
}

// follow adds the passages from some states, each with its weight. They end in the states of to.
func (p *passage) follow(weights [statuses]float64, from *[statuses]passage, to *[statuses]float64) {
	for s, weight := range weights {
		for k := range statuses {
			to[k] += weight * from[s].next[k]
			p.full[k] += weight * from[s].full[k]
			p.time[k] += weight * from[s].time[k]
		}
	}
}

func (p Port) tag(g Group, others count) tagged {
	// No count here varies more than a Poisson one, so it is never this far below its mean.
	below := func(mean float64) float64 { return mean - 8*math.Sqrt(mean) - 8 }
	top := min(p.mostOn(others), others.last()) - p.Servers
	if g.OnShare > 0 {
		top++ // the tagged source may take a server from the others
	}
	return tagged{
		Group: g, others: others, servers: p.Servers, topDumping: top,
		fewestBusy:    max(0, int(below(min(p.intended(), float64(p.Servers))))),
		fewestDumping: max(0, int(below(p.intended()))-p.Servers),
	}
}

func (t tagged) states() float64 {
	return statuses * float64(t.servers-t.fewestBusy+1) * float64(max(0, t.topDumping-t.fewestDumping+1))
}

// arrivals is the mean rate of the other sources, given how many of them are on.
func (t tagged) arrivals(on int) float64 {
	if on = max(on, t.others.first); on >= t.others.last() {
		return 0
	}
	return float64(on+1) * t.others.at(on+1) / t.others.at(on)
}

// solve returns the tagged source's blocking, and the share of time with all servers busy.
func (t tagged) solve(ctx context.Context) (lost, full float64, err error) {
	const never = 1e-200 // any rarer, and the time until the servers fill could overflow
	if mode := t.others.first + floats.MaxIdx(t.others.shares); t.servers > mode && t.others.at(t.servers) < never {
		return 0, 0, nil
	}
	passages, unit := make([][statuses]passage, t.servers-t.fewestBusy+1), 1.0
	top := &passages[len(passages)-1]
	for level := t.fewestDumping; level <= t.topDumping; level++ {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		// The times grow from level to level, so their unit grows with them.
		longest := max(1, top[off].time[0])
		unit /= longest
		for i := range passages {
			t.reduce(level, i, passages, unit, longest)
		}
		for i := len(passages) - 2; i >= 0; i-- {
			for s, p := range passages[i] {
				out := passage{time: p.time}
				out.follow(p.next, &passages[i+1], &out.next)
				out.follow(p.full, top, &out.next)
				passages[i][s] = out
			}
		}
	}
	time := top[off].time
	return time[2] / time[0] / (1 - t.OnShare), time[1] / time[0], nil
}

// reduce replaces the passages out of the level below, for the i-th count of busy servers, by
// those in this level to a higher count. The former's times are divided by shrink.
func (t tagged) reduce(level, i int, passages [][statuses]passage, unit, shrink float64) {
	// The top level is left so rarely that the times until then are those of the steady state.
	const rarely = 1e-20
	busy := t.fewestBusy + i
	var rows [statuses]passage
	for s := range rows {
		row, others := &rows[s], busy
		if s == served {
			others = max(0, busy-1)
		}
		if below := &passages[i][s]; level > t.fewestDumping {
			for k := range statuses {
				row.full[k], row.time[k] = float64(level)*below.next[k], float64(level)*below.time[k]/shrink
			}
		}
		row.time[0] += unit
		row.next[s] = t.arrivals(others + level)
		var down [statuses]float64
		down[s] = float64(others)
		switch {
		case s == dumping:
			row.same[off] = 1
		case s == served:
			down[off] = 1
		case busy < t.servers:
			row.next[served] = t.perIdleSource()
		default:
			row.same[dumping] = t.perIdleSource()
			row.time[2] += unit
		}
		if i > 0 {
			row.follow(down, &passages[i-1], &row.same)
		}
		if busy == t.servers {
			row.time[1] += unit
			for k, rate := range row.full {
				row.same[k], row.full[k] = row.same[k]+rate, 0
			}
			if level == t.topDumping {
				row.next[s] = rarely
			}
		}
	}
	for s := range rows {
		row, out := rows[s], 0.0
		row.same[s] = 0
		for k := range statuses {
			out += row.same[k] + row.next[k] + row.full[k]
		}
		rows[s] = passage{}
		rows[s].add(1/out, &row)
		for k := range rows {
			if weight := rows[k].same[s]; k != s {
				rows[k].same[s] = 0
				rows[k].add(weight, &rows[s])
			}
		}
	}
	passages[i] = rows
}
