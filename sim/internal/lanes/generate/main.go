// Generate writes the vector kernels of package lanes, whose step.go they follow
// operation for operation. It is a module of its own, so that installing needs no avo.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The rows of the state, and the numbers that follow them.
const (
	generator = 0 // four rows
	short     = iota + 3
	bursts
	circuits
	burstsSeen
	burstsServed
	circuitsSeen
	circuitsServed
	time
	timeFull
	carried
	rows
)

const (
	sources = iota
	servers
	request
	circuitRequest
	burstEnd
	constants
)

const rowBytes = 32 * 8

type vector = reg.VecVirtual

// writer writes one kernel. AVX-512 differs only in its registers, a comparison and a rotation.
type writer struct {
	wide     bool
	lanes    reg.GPVirtual // the address of the first lane of the vector in hand
	one      vector
	constant [constants]vector
}

func main() {
	one := build.ConstData("one", operand.U64(math.Float64bits(1)))
	for _, wide := range []bool{false, true} {
		for _, mixed := range []bool{true, false} {
			(&writer{wide: wide}).kernel(mixed, one)
		}
	}
	build.Generate()
}

func (w *writer) kernel(mixed bool, one operand.Mem) {
	name, instructions, vectorBytes := "bursts", "AVX2", 32
	if mixed {
		name = "mixed"
	}
	if w.wide {
		instructions, vectorBytes = "AVX512", 64
	}
	build.TEXT(name+instructions, build.NOSPLIT, "func(s *struct{}, lanes, steps int)")
	start, end, steps := build.Load(build.Param("s"), build.GP64()), build.Load(build.Param("lanes"), build.GP64()), build.Load(build.Param("steps"), build.GP64())
	build.LEAQ(operand.Mem{Base: start, Index: end, Scale: 8}, end)
	w.lanes, w.one = build.GP64(), w.broadcast(one)
	for i := range w.constant {
		if mixed || i != circuitRequest {
			w.constant[i] = w.broadcast(operand.Mem{Base: start, Disp: rows*rowBytes + 8*i})
		}
	}

	build.Label("step")
	build.MOVQ(start, w.lanes)
	build.Label("vector")
	if mixed {
		w.stepMixed()
	} else {
		w.stepBursts()
	}
	build.ADDQ(operand.U8(vectorBytes), w.lanes)
	build.CMPQ(w.lanes, end)
	build.JB(operand.LabelRef("vector"))
	build.DECQ(steps)
	build.JG(operand.LabelRef("step"))
	build.VZEROUPPER()
	build.RET()
}

func (w *writer) stepMixed() {
	uniform := w.uniform()
	nShort, nBursts, nCircuits := w.load(short), w.load(bursts), w.load(circuits)
	idle := w.sub(w.sub(w.constant[sources], nShort), nCircuits)
	requests := w.add(nCircuits, w.mul(idle, w.constant[request]))
	point, room := w.stay(uniform, w.add(requests, w.mul(nShort, w.constant[burstEnd])), w.add(nBursts, nCircuits))

	upToCircuit := w.less(point, w.add(nCircuits, w.mul(idle, w.constant[circuitRequest])))
	circuitEnds := w.less(point, nCircuits)
	circuit := w.sub(upToCircuit, circuitEnds)
	w.store(circuits, w.add(w.sub(nCircuits, circuitEnds), w.offer(circuit, room, circuitsSeen, circuitsServed)))
	upToBurst := w.less(point, requests)
	w.moveBursts(nShort, nBursts, point, requests, room, upToBurst, w.sub(upToBurst, upToCircuit))
}

func (w *writer) stepBursts() {
	uniform := w.uniform()
	nShort, nBursts := w.load(short), w.load(bursts)
	requests := w.mul(w.sub(w.constant[sources], nShort), w.constant[request])
	point, room := w.stay(uniform, w.add(requests, w.mul(nShort, w.constant[burstEnd])), nBursts)
	burst := w.less(point, requests)
	w.moveBursts(nShort, nBursts, point, requests, room, burst, burst)
}

// stay counts the time in the state, and drops the point.
func (w *writer) stay(uniform, total, busy vector) (point, room vector) {
	point, room = w.mul(uniform, total), w.less(busy, w.constant[servers])
	stay := w.apply(build.VDIVPD, w.one, total)
	w.count(time, stay)
	w.count(timeFull, w.sub(stay, w.mul(stay, room)))
	w.count(carried, w.mul(stay, busy))
	return point, room
}

func (w *writer) offer(arrival, room vector, seen, served int) vector {
	admitted := w.mul(arrival, room)
	w.count(seen, arrival)
	w.count(served, admitted)
	return admitted
}

func (w *writer) moveBursts(nShort, nBursts, point, requests, room, upToBurst, burst vector) {
	w.store(short, w.add(w.add(w.sub(nShort, w.one), upToBurst), burst))
	ends := w.sub(w.less(point, w.add(requests, w.mul(nBursts, w.constant[burstEnd]))), upToBurst)
	w.store(bursts, w.add(w.sub(nBursts, ends), w.offer(burst, room, burstsSeen, burstsServed)))
}

// uniform steps xoshiro256+, and makes its upper 52 bits the fraction of a number from 1 to 2.
func (w *writer) uniform() vector {
	a, b, c, d := w.load(generator), w.load(generator+1), w.load(generator+2), w.load(generator+3)
	fraction := w.shift(build.VPSRLQ, w.apply(build.VPADDQ, a, d), 12)
	c, d = w.xor(c, a), w.xor(d, b)
	w.store(generator, w.xor(a, d))
	w.store(generator+1, w.xor(b, c))
	w.store(generator+2, w.xor(c, w.shift(build.VPSLLQ, b, 17)))
	if w.wide {
		w.store(generator+3, w.shift(build.VPROLQ, d, 45))
	} else {
		w.store(generator+3, w.xor(w.shift(build.VPSLLQ, d, 45), w.shift(build.VPSRLQ, d, 19)))
	}
	return w.sub(w.xor(fraction, w.one), w.one)
}
