package scenarios

import "github.com/lambdaloss/lambdaloss/scenarios/internal/keys"

// InputError is a fault in what the user gave, as opposed to a failure to compute.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the fault.
func (e *InputError) Unwrap() error { return e.Err }

// classified passes a result on, with bad input as an [*InputError].
func classified[T any](result T, err error) (T, error) {
	if keys.IsBadInput(err) {
		err = &InputError{err}
	}
	return result, err
}
