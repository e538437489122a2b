package mesh

// A lane is a path's part in a sweep of the band. The sweep spends most of its time here.
type lane struct {
	path, band int
	branch     int32
	flows      []flow // one for each stream
	cells      []cell // one for each slot of the widest
}

// A flow is what is left of a stream.
type flow struct {
	width   int
	offered float64
	left    float64 // the share that has found no room yet
	hazard  float64 // the share of that which finds the present slot open
}

// Cell k holds a path's chances for k slots from the present one.
type cell struct {
	passes float64 // that slot k ahead is idle if the one before is, by the last sweep
	lasts  float64 // that a run which starts here reaches it
	ends   float64 // that one of the path's own requests ends with it
	run    float64 // that an idle run began k+1 slots back, and has reached here
}

// bid returns the load that wants to start at a slot: that for which an idle run opens here and is long enough.
// opens is the chance that one does, taken that the last slot was busy, and peakedness that of the load.
func (l *lane) bid(slot int, opens, taken, peakedness float64) (load float64) {
	cells := l.cells
	lasts := 1.0
	cells[0].lasts = 1
	for k := 1; k < len(cells); k++ {
		lasts *= cells[k].passes
		cells[k].lasts = lasts
	}
	counted, bursts := 0, (peakedness-1)/(taken+tiny)
	for i := range l.flows {
		f := &l.flows[i]
		if f.hazard = 0; slot+f.width > l.band {
			continue
		}
		// A request gets this far if the last slot was busy, or part of a run that is too short.
		runs, long := cells[:f.width-1], 0.0
		for ; counted < len(runs); counted++ {
			taken += runs[counted].run
		}
		for k, rest := 0, len(runs)-1; k < len(runs) && rest >= 0; k, rest = k+1, rest-1 {
			long += runs[k].run * runs[rest].lasts
		}
		f.hazard = cells[len(runs)].lasts
		// The short runs lengthen the part of the band that swings with the load.
		switch waiting := taken - cells[0].passes*long; {
		case waiting > opens:
			f.hazard *= opens / (waiting * (1 + waiting*bursts))
		case waiting > 0:
			f.hazard /= 1 + waiting*bursts
		}
		load += f.offered * f.left * f.hazard
	}
	return load
}

// take books the load that wins the slot, given the share of the bids that find it idle.
// It returns the slots that are left, and their squares.
func (l *lane) take(idle float64) (slots, squares float64) {
	for i := range l.flows {
		f := &l.flows[i]
		placed := f.left * f.hazard * idle
		l.cells[f.width-1].ends += f.offered * placed
		f.left -= placed
		width := float64(f.width)
		left := f.offered * f.left * width
		slots, squares = slots+left, squares+left*width
	}
	return slots, squares
}

// advance moves on to the next slot, given the chances that a run began with this one, that it was idle if the last was,
// and that the furthest will be. It returns the chances that one of the path's requests ends before it, and runs on into it.
func (l *lane) advance(began, passed, passes float64) (ended, straddling float64) {
	cells := l.cells
	ended = cells[0].ends
	for k := 1; k < len(cells); k++ {
		c, next := &cells[k-1], &cells[k]
		c.passes, c.ends, straddling = next.passes, next.ends, straddling+next.ends
		c.run, began = began, c.run*passed
	}
	cells[len(cells)-1] = cell{passes: passes}
	return ended, straddling
}
