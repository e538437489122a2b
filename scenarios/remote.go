package scenarios

import (
	"context"
	"errors"
	"io"

	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/remote"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// AllowPython lets a scenario file or a result folder run that .py file as a policy.
// One that is named in the settings given to [Load] is allowed anyway.
func AllowPython(file string) Plugin { return Plugin{systems.Plugin{Allows: file}} }

// AllowedPython lists the .py files that the scenario may run, for whoever goes on with its folder.
func (s *Scenario) AllowedPython() []string { return s.setup.AllowedPython() }

// RemotePolicies makes each name choose a policy of the process at the other end of a
// pipe, which speaks docs/protocol.md. Their points are never taken from a store.
func RemotePolicies(pipe io.ReadWriter, names ...string) (plugins []Plugin) {
	peer := remote.NewPeer(pipe)
	for _, name := range names {
		for _, key := range []string{"policy", "assignment"} {
			plugins = append(plugins, Plugin{systems.Plugin{Key: key, Name: name, Peer: peer}})
		}
	}
	return plugins
}

// Environments are copies of a network in which an agent decides on every request.
type Environments struct {
	Count int
	// Actions is "slots" or "paths", and Observation is "paths" or "network", as in docs/python.md.
	Actions, Observation string
	// Warn, if not nil, is given the point's warnings.
	Warn func(warning string)
}

// Serve steps them for the process at the other end of a pipe, which speaks docs/protocol.md, until
// that closes it. The scenario must be one point of network or elastic, with instant set-up.
func (e Environments) Serve(ctx context.Context, s *Scenario, pipe io.ReadWriter) error {
	made, err := classified(e.prepare(ctx, s))
	if err != nil {
		return err
	}
	return made.Serve(ctx, pipe)
}

func (e Environments) prepare(ctx context.Context, s *Scenario) (*remote.Environments, error) {
	p, err := s.onlyMesh(ctx, "an environment", true)
	switch {
	case err != nil:
		return nil, err
	case p.Volatile():
		return nil, keys.BadInput(errors.New("an environment's assignment only warms it up, and cannot be in Python"))
	}
	for i := 0; i < len(p.Warnings) && e.Warn != nil; i++ {
		e.Warn(p.Warnings[i])
	}
	made, err := remote.NewEnvironments(remote.Mesh(*p.Mesh), p.Plan(""), remote.Form{Actions: e.Actions, Observation: e.Observation}, e.Count)
	return made, keys.BadInput(err)
}
