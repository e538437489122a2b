package network

import (
	"gonum.org/v1/gonum/floats"
)

// A table has an entry for each state of a PROBE that has just passed a fibre:
// the wavelengths idle there, then how many of those it still lists.
type table = rows

// hopper carries tables from one fibre of a turn to the other.
//
// The listed wavelengths are among those that no through path holds, and the
// second fibre's other paths take a random subset of these. Divided by the
// number of ways to place the listed ones, a distribution loses a random
// wavelength by Pascal's rule, which makes the inner loops plain additions.
type hopper struct {
	choose  rows // binomial coefficients
	scratch []float64
}

func newHopper(states int) *hopper {
	h := &hopper{newRows(states, states), make([]float64, states)}
	for n := range int32(states) {
		row := h.choose.at(n)
		row[0] = 1
		for k := int32(1); k <= n; k++ {
			row[k] = h.choose.at(n - 1)[k-1] + h.choose.at(n - 1)[k]
		}
	}
	return h
}

// unlikely is the chance of a number of through paths, given the first fibre, below which it is left out.
const unlikely = 1e-10

// forward writes into to, which is as wide as the longest list in from needs, the
// distribution on the second fibre, given that on the first.
func (h *hopper) forward(to, from table, c coupling) {
	all, width := h.choose.width-1, to.width
	for i, through := range c.counts {
		rest := all - through
		listed := h.scratch[:min(rest+1, width)]
		clear(listed)
		for idle, p := range c.through.at(int32(i))[:rest+1] {
			if n := min(idle+1, width); p > unlikely {
				floats.AddScaled(listed[:n], p, from.data[idle*from.width:][:n])
			}
		}
		floats.Div(listed, h.choose.at(int32(rest))[:len(listed)])
		chances := c.idle.at(int32(i))
		for idle := rest; idle >= 0; idle-- {
			n := min(idle+1, width)
			p, row, from, above := chances[idle], to.data[idle*width:][:n], listed[:n], 0.0
			for k := n - 1; k >= 0; k-- {
				here := from[k]
				row[k] += p * here
				from[k], above = here+above, here
			}
		}
	}
	h.weigh(to)
}

// backward is the transpose of forward: it adds to to the expectation of from, a function
// of the state on the second fibre, given the state on the first. It overwrites from.
func (h *hopper) backward(to, from table, c coupling) {
	all, width := h.choose.width-1, from.width
	h.weigh(from)
	for i, through := range c.counts {
		rest := all - through
		value := h.scratch[:min(rest+1, width)]
		clear(value)
		for idle, p := range c.idle.at(int32(i))[:rest+1] {
			n := min(idle+1, width)
			row, part, below := from.data[idle*width:][:n], value[:n], 0.0
			for k, here := range part {
				part[k], below = here+below+p*row[k], here
			}
		}
		floats.Div(value, h.choose.at(int32(rest))[:len(value)])
		for idle, p := range c.through.at(int32(i))[:rest+1] {
			if n := min(idle+1, width); p > unlikely {
				floats.AddScaled(to.data[idle*to.width:][:n], p, value[:n])
			}
		}
	}
}

// weigh multiplies each entry by the number of ways to place its listed wavelengths.
func (h *hopper) weigh(t table) {
	for idle := range int32(h.choose.width) {
		row := listsAt(t, idle)
		floats.Mul(row, h.choose.at(idle)[:len(row)])
	}
}

// listsAt is the part of a row that can occur.
func listsAt(t table, idle int32) []float64 { return t.at(idle)[:min(int(idle)+1, t.width)] }

// tables recycles tables, of which a walk needs only a few per hop at a time.
type tables struct {
	states int
	spare  [][]float64
}

// get returns a table of zeros, for lists shorter than width.
func (t *tables) get(width int) table {
	if len(t.spare) == 0 {
		t.spare = append(t.spare, make([]float64, t.states*t.states))
	}
	data := t.spare[len(t.spare)-1][:t.states*width]
	t.spare = t.spare[:len(t.spare)-1]
	clear(data)
	return table{data, width}
}

func (t *tables) put(used ...table) {
	for _, table := range used {
		t.spare = append(t.spare, table.data)
	}
}
