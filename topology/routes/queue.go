package routes

type reached struct {
	distance cost
	node     int32
}

// queue is a binary heap, nearest first. container/heap would allocate for
// each of the millions of entries that a large network pushes.
type queue []reached

func (q *queue) push(r reached) {
	h := append(*q, r)
	at := len(h) - 1
	for at > 0 && r.distance.less(h[(at-1)/2].distance) {
		h[at] = h[(at-1)/2]
		at = (at - 1) / 2
	}
	h[at] = r
	*q = h
}

func (q *queue) pop() reached {
	h := *q
	size := len(h) - 1
	nearest, last := h[0], h[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && h[child+1].distance.less(h[child].distance) {
			child++
		}
		if !h[child].distance.less(last.distance) {
			break
		}
		h[at], at = h[child], child
	}
	h[at] = last
	*q = h[:size]
	return nearest
}
