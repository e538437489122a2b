package network

import "gonum.org/v1/gonum/floats"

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
const unlikely = 1e-14

// forward writes into to the distribution on the second fibre, given that on
// the first, in which no list is longer than longest.
func (h *hopper) forward(to, from table, c coupling, longest int32) {
	all := int32(to.width - 1)
	clear(to.data)
	for through := range all + 1 {
		rest := all - through
		listed := h.scratch[:rest+1]
		clear(listed)
		for idle := range rest + 1 {
			if n, p := min(idle, longest)+1, c.through.at(idle)[through]; p > unlikely {
				floats.AddScaled(listed[:n], p, from.at(idle)[:n])
			}
		}
		floats.Div(listed, h.choose.at(rest)[:rest+1])
		for idle := rest; idle >= 0; idle-- {
			p, row, above := c.idle.at(through)[idle], to.at(idle)[:min(idle, longest)+1], 0.0
			for k := len(row) - 1; k >= 0; k-- {
				here := listed[k]
				row[k] += p * here
				listed[k], above = here+above, here
			}
		}
	}
	floats.Mul(to.data, h.choose.data)
}

// backward is the transpose of forward: it writes into to the expectation of
// from, a function of the state on the second fibre, given the state on the
// first. It overwrites from.
func (h *hopper) backward(to, from table, c coupling, longest int32) {
	all := int32(to.width - 1)
	clear(to.data)
	floats.Mul(from.data, h.choose.data)
	for through := range all + 1 {
		rest := all - through
		value := h.scratch[:rest+1]
		clear(value)
		for idle := range rest + 1 {
			p, row, below := c.idle.at(through)[idle], from.at(idle), 0.0
			for k, here := range value[:min(idle, longest)+1] {
				value[k], below = here+below+p*row[k], here
			}
		}
		floats.Div(value, h.choose.at(rest)[:rest+1])
		for idle := range rest + 1 {
			if n, p := min(idle, longest)+1, c.through.at(idle)[through]; p > unlikely {
				floats.AddScaled(to.at(idle)[:n], p, value[:n])
			}
		}
	}
}

// tables recycles tables, of which a walk needs only a few per hop at a time.
type tables struct {
	states int
	spare  []table
}

func (t *tables) get() table {
	if len(t.spare) == 0 {
		return newRows(t.states, t.states)
	}
	last := t.spare[len(t.spare)-1]
	t.spare = t.spare[:len(t.spare)-1]
	clear(last.data)
	return last
}

func (t *tables) put(used ...table) { t.spare = append(t.spare, used...) }
