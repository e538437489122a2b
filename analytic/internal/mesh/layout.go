package mesh

// layout numbers the places where the models keep densities: first the fibres,
// then the turns, each a pair of fibres that some path takes one after the other.
// A turn's density is that of the requests that hold both its fibres.
//
// A step is a place with a direction. Step 2f begins a path on fibre f, and
// step 2t+i takes turn t into fibre ends[t][i].
type layout struct {
	*Traffic
	fibres, places int
	ends           [][2]int32 // per place; a fibre has itself twice
	// Per path.
	steps   [][]int32
	bands   []int
	streams [][2]int // the range of its streams
}

func newLayout(t *Traffic) *layout {
	l := &layout{Traffic: t, fibres: len(t.Slots), streams: make([][2]int, len(t.Paths))}
	for f := range int32(l.fibres) {
		l.ends = append(l.ends, [2]int32{f, f})
	}
	turnOf := map[[2]int32]int32{}
	for _, path := range t.Paths {
		steps := make([]int32, len(path))
		steps[0] = 2 * path[0]
		for i := 1; i < len(path); i++ {
			ends := [2]int32{min(path[i-1], path[i]), max(path[i-1], path[i])}
			turn, known := turnOf[ends]
			if !known {
				turn = int32(len(l.ends))
				turnOf[ends], l.ends = turn, append(l.ends, ends)
			}
			if steps[i] = 2 * turn; path[i] == ends[1] {
				steps[i]++
			}
		}
		l.steps, l.bands = append(l.steps, steps), append(l.bands, t.band(path))
	}
	l.places = len(l.ends)
	for i, s := range t.Streams {
		if l.streams[s.Path][1] == 0 {
			l.streams[s.Path][0] = i
		}
		l.streams[s.Path][1] = i + 1
	}
	return l
}

// entered is the fibre that a step enters.
func (l *layout) entered(step int) int32 { return l.ends[step/2][step%2] }

// widest is a path's widest request.
func (l *layout) widest(path int) int { return l.Streams[l.streams[path][1]-1].Width }

// byHop returns a zero for each hop of each path.
func (l *layout) byHop() [][]float64 {
	values, hops := make([][]float64, len(l.Paths)), 0
	for _, path := range l.Paths {
		hops += len(path)
	}
	memory := make([]float64, hops)
	for p, path := range l.Paths {
		values[p], memory = memory[:len(path)], memory[len(path):]
	}
	return values
}

// risks takes the chance of some event in every place. It writes, by step, the chance on the fibre entered
// given that the event did not happen on the one left. Two fibres are independent unless a request holds both.
func (l *layout) risks(byStep, byPlace []float64) []float64 {
	for f := range l.fibres {
		byStep[2*f] = min(1, byPlace[f])
	}
	for turn := l.fibres; turn < l.places; turn++ {
		both, ends := byPlace[turn], l.ends[turn]
		byStep[2*turn], byStep[2*turn+1] = share(byPlace[ends[0]]-both, 1-both), share(byPlace[ends[1]]-both, 1-both)
	}
	return byStep
}

// share is part/whole, held within 0 and 1 against rounding.
func share(part, whole float64) float64 {
	switch {
	case part <= 0:
		return 0
	case part >= whole:
		return 1
	}
	return part / whole
}

// rows is a matrix stored row by row.
type rows struct {
	data  []float64
	width int
}

func newRows(count, width int) rows { return rows{make([]float64, count*width), width} }

func (r rows) at(i int) []float64 { return r.data[i*r.width:][:r.width] }

func allocate(size int, vectors ...*[]float64) {
	for _, vector := range vectors {
		*vector = make([]float64, size)
	}
}
