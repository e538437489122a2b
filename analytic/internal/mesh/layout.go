package mesh

// layout numbers the places where the models keep densities: first the fibres,
// then the turns, each a pair of fibres that some path takes one after the other.
// A turn's density is that of the requests that hold both its fibres.
type layout struct {
	*Traffic
	fibres, places int
	ends           [][2]int32 // per turn, its fibres
	// Per path. A step is a turn with a direction: step 2t+i enters ends[t][i].
	steps   [][]int32
	bands   []int
	streams [][2]int // the range of its streams
}

func newLayout(t *Traffic) *layout {
	l := &layout{Traffic: t, fibres: len(t.Slots), streams: make([][2]int, len(t.Paths))}
	turnOf := map[[2]int32]int32{}
	for _, path := range t.Paths {
		steps := make([]int32, len(path)-1)
		for i := range steps {
			ends := [2]int32{min(path[i], path[i+1]), max(path[i], path[i+1])}
			turn, known := turnOf[ends]
			if !known {
				turn = int32(len(l.ends))
				turnOf[ends], l.ends = turn, append(l.ends, ends)
			}
			if steps[i] = 2 * turn; path[i+1] == ends[1] {
				steps[i]++
			}
		}
		l.steps, l.bands = append(l.steps, steps), append(l.bands, t.band(path))
	}
	l.places = l.fibres + len(l.ends)
	for i, s := range t.Streams {
		if l.streams[s.Path][1] == 0 {
			l.streams[s.Path][0] = i
		}
		l.streams[s.Path][1] = i + 1
	}
	return l
}

// turn is the place of a step's turn, and entered that of the fibre it enters.
func (l *layout) turn(step int32) int32    { return int32(l.fibres) + step/2 }
func (l *layout) entered(step int32) int32 { return l.ends[step/2][step%2] }

// spread adds an amount to every place on a path.
func (l *layout) spread(byPlace []float64, path int, amount float64) {
	for _, f := range l.Paths[path] {
		byPlace[f] += amount
	}
	for _, step := range l.steps[path] {
		byPlace[l.turn(step)] += amount
	}
}

// risks holds the chance of some event on each fibre, and for each step its
// chance on the fibre entered given that it did not happen on the one left.
type risks struct{ fibre, step []float64 }

func (l *layout) newRisks() risks {
	return risks{make([]float64, l.fibres), make([]float64, 2*len(l.ends))}
}

// set takes the event's chance in every place. Two fibres are independent unless
// a request holds both.
func (l *layout) set(r risks, byPlace []float64) {
	copy(r.fibre, byPlace)
	for step := range int32(len(r.step)) {
		both := byPlace[l.turn(step)]
		r.step[step] = share(byPlace[l.entered(step)]-both, 1-both)
	}
}

// along gives the chance that the event happens somewhere on a path, and nowhere.
func (l *layout) along(r risks, path int) (some, none float64) {
	some = r.fibre[l.Paths[path][0]]
	none = 1 - some
	for _, step := range l.steps[path] {
		some += none * r.step[step]
		none *= 1 - r.step[step]
	}
	return some, none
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
