package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func (w *writer) fresh() vector {
	if w.wide {
		return build.ZMM()
	}
	return build.YMM()
}

func (w *writer) row(row int) operand.Mem { return operand.Mem{Base: w.lanes, Disp: row * rowBytes} }

func (w *writer) broadcast(from operand.Mem) vector {
	v := w.fresh()
	build.VBROADCASTSD(from, v)
	return v
}

func (w *writer) load(row int) vector {
	v := w.fresh()
	build.VMOVUPD(w.row(row), v)
	return v
}

func (w *writer) store(row int, v vector) { build.VMOVUPD(v, w.row(row)) }
func (w *writer) count(row int, v vector) { w.store(row, w.apply(build.VADDPD, v, w.row(row))) }

// apply takes its operands in the order of arithmetic, which Go's assembler reverses.
func (w *writer) apply(instruction func(...operand.Op), a vector, b operand.Op) vector {
	v := w.fresh()
	instruction(b, a, v)
	return v
}

func (w *writer) add(a, b vector) vector { return w.apply(build.VADDPD, a, b) }
func (w *writer) sub(a, b vector) vector { return w.apply(build.VSUBPD, a, b) }
func (w *writer) mul(a, b vector) vector { return w.apply(build.VMULPD, a, b) }

func (w *writer) shift(instruction func(...operand.Op), a vector, bits uint8) vector {
	return w.apply(instruction, a, operand.U8(bits))
}

func (w *writer) xor(a, b vector) vector {
	if w.wide {
		return w.apply(build.VPXORQ, a, b)
	}
	v := w.fresh()
	build.VPXOR(b, a, v)
	return v
}

// less is 1 where a is below b, and else 0.
func (w *writer) less(a, b vector) vector {
	const lessThan = operand.U8(1)
	v := w.fresh()
	if w.wide {
		mask := build.K()
		build.VCMPPD(lessThan, b, a, mask)
		build.VMOVAPD_Z(w.one, mask, v)
		return v
	}
	build.VCMPPD(lessThan, b, a, v)
	build.VANDPD(w.one, v, v)
	return v
}
