package mesh

// tree holds every beginning of some paths. A source's paths mostly begin with one another, so a
// product or a sum along all of them takes about one operation each, however long they are.
type tree struct {
	*layout
	// branches are in order of length, so that neighbours do not wait for each other. The first is empty.
	branches []branch
	whole    []int32 // per path, its branch
	byStep   []float64
}

// A branch is its parent and one step more, into a fibre.
type branch struct{ parent, step, fibre int32 }

func newTree(l *layout) *tree {
	t := &tree{layout: l, branches: []branch{{}}, whole: make([]int32, len(l.Paths)), byStep: make([]float64, 2*l.places)}
	growing := make([]int, len(l.Paths))
	for p := range growing {
		growing[p] = p
	}
	for hop := 0; len(growing) > 0; hop++ {
		known, longer := map[branch]int32{}, growing[:0]
		for _, p := range growing {
			b := branch{t.whole[p], l.steps[p][hop], l.Paths[p][hop]}
			if known[b] == 0 {
				known[b], t.branches = int32(len(t.branches)), append(t.branches, b)
			}
			if t.whole[p] = known[b]; hop+1 < len(l.steps[p]) {
				longer = append(longer, p)
			}
		}
		growing = longer
	}
	return t
}

// nowhere takes the chance of some event in every place, and writes by branch that it happens on none of its fibres.
func (t *tree) nowhere(byBranch, byPlace []float64) {
	risks := t.risks(t.byStep, byPlace)
	byBranch[0] = 1
	for i, b := range t.branches[1:] {
		byBranch[i+1] = byBranch[b.parent] * (1 - risks[b.step])
	}
}

// somewhere is the complement of nowhere, with all its digits where it is small.
func (t *tree) somewhere(byBranch, byPlace []float64) {
	risks := t.risks(t.byStep, byPlace)
	byBranch[0] = 0
	for i, b := range t.branches[1:] {
		before := byBranch[b.parent]
		byBranch[i+1] = before + (1-before)*risks[b.step]
	}
}

// spread writes by place the total amount of the branches that pass it, and clears those amounts.
func (t *tree) spread(byPlace, byBranch []float64) {
	byStep := t.byStep
	clear(byStep)
	for i := len(t.branches) - 1; i > 0; i-- {
		b, amount := t.branches[i], byBranch[i]
		byBranch[b.parent] += amount
		byStep[b.step] += amount
	}
	clear(byBranch[:len(t.branches)])
	for f := range t.fibres {
		byPlace[f] = byStep[2*f]
	}
	for turn := t.fibres; turn < t.places; turn++ {
		ends := t.ends[turn]
		byPlace[turn] = byStep[2*turn] + byStep[2*turn+1]
		byPlace[ends[0]] += byStep[2*turn]
		byPlace[ends[1]] += byStep[2*turn+1]
	}
}
