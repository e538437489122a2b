package engine

// PathView answers for sim.Path, which documents the methods.
type PathView interface {
	Rank() int
	Nodes() []string
	Hops() int
	Fibre(hop int) int
	Km() float64
	Width() int
	Starts() []int
	Fits(start int) bool
	Idle(hop int) int
	Free(hop int) []bool
	StartBits() []uint64
	FreeBits(hop int) []uint64
}

// Path hides a view from all but the packages under sim.
type Path struct{ view PathView }

// NewPath hides a view.
func NewPath(view PathView) Path { return Path{view} }

// View returns it.
func (p Path) View() PathView { return p.view }
