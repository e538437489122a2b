// Package analytic gives the classic loss formulas of teletraffic theory.
//
// Traffic is in erlangs. No formula here subtracts nearly equal numbers or forms
// a factorial, so results keep their relative accuracy at any size and down to
// about 1e-290; below that they fade to zero.
package analytic
