package engine

import (
	"errors"
	"fmt"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// fault unwinds a simulator whose caller's code has failed. An error result in
// its place would cost every event of every run a check.
type fault struct{ error }

// Fail ends the simulation with an error.
func Fail(err error) { panic(fault{err}) }

// Catch is deferred, and turns a [Fail] into its error.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		*err = cause.error
	default:
		panic(cause)
	}
}

// Guard is deferred around the caller's code, and turns a panic there into a [Fail].
func Guard(what string) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		panic(cause)
	case *text.Error: // a script's fault, which names its own place
		Fail(cause)
	default:
		Fail(fmt.Errorf("%s panicked: %v", what, cause))
	}
}

// Within checks a field of a configuration.
func Within[T ~int | ~float64](field string, x, least, most T) error {
	if x >= least && x <= most {
		return nil
	}
	return fmt.Errorf("%s is %v; it must be from %v to %v", field, x, least, most)
}

// Load checks a load, which is zero or else large enough for the clocks.
func Load(field string, x, most float64) error {
	const least = 1e-30
	if x == 0 {
		return nil
	}
	return Within(field, x, least, most)
}

// Require is an error with the given text, unless a condition holds.
func Require(holds bool, otherwise string) error {
	if holds {
		return nil
	}
	return errors.New(otherwise)
}
