// Package memory tells how much the process may still take, so that work that
// cannot fit is refused, and does not end in the runtime's stack trace.
package memory

// Available returns the most bytes that the machine, the process's control group
// and its limit on address space leave. It is infinite where none is known.
func Available() float64 { return available() }
