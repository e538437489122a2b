package engine

// Remembers says why a policy with state rules out splitting.
const Remembers = "the policy keeps state, which cannot be copied"

// stateful is sim.Stateful.
type stateful[Policy any] interface{ Fresh() Policy }

// HasState reports whether each replication needs a policy of its own.
func HasState[Policy any](p Policy) bool {
	_, has := any(p).(stateful[Policy])
	return has
}

// Own returns the policy that decides in a new replication.
func Own[Policy any](p Policy) Policy {
	defer Guard("the policy")
	if s, has := any(p).(stateful[Policy]); has {
		return s.Fresh()
	}
	return p
}
