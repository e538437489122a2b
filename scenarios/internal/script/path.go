package script

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/lambdaloss/lambdaloss/sim"
)

type path struct {
	record
	sim.Path
	network *network
	// of is the request with whose call it ends. It is nil for one of the network's.
	of *request
	// call is the one that the lists were made in.
	call                        int
	starts, nodes, fibres, runs list
}

func (*path) Type() string { return "path" }

func (p *path) isOver() bool { return p.of != nil && p.of.Request == nil }

func (p *path) String() string {
	if p.isOver() {
		return "path(over)"
	}
	return fmt.Sprintf("path(nodes=%s, km=%s, width=%d, starts=%s)", fill(&list{}, p.Nodes(), name), number(p.Km()), p.Width(), fill(&list{}, p.Starts(), integer))
}

func (*path) AttrNames() []string {
	return []string{"fibres", "km", "nodes", "rank", "runs", "starts", "width"}
}

func (p *path) Attr(field string) (value starlark.Value, _ error) {
	if p.isOver() {
		return nil, errOver
	}
	if p.call != p.network.call {
		p.call = p.network.call
		p.network.renew(&p.starts, &p.nodes, &p.fibres, &p.runs)
	}
	switch field {
	case "starts":
		value = lazy(&p.starts, p.Starts, integer)
	case "fibres":
		value = p.fibres.counted(p.Hops(), p.fibre)
	case "nodes":
		value = lazy(&p.nodes, p.Nodes, name)
	case "runs":
		value = lazy(&p.runs, func() []run { return runsOf(p.idleAlong()) }, run.value)
	case "km":
		value = number(p.Km())
	case "width":
		value = integer(p.Width())
	case "rank":
		value = integer(p.Rank())
	}
	return value, nil
}

func (p *path) fibre(hop int) starlark.Value {
	if p.network.Network != nil {
		return p.network.fibre(p.Fibre(hop))
	}
	// What PROBE saw, which is gone after the call.
	return &fibre{Fibre: &p.network.described[p.Fibre(hop)], network: p.network, idle: slices.Clone(p.FreeBits(hop))}
}

func (p *path) idleAlong() []uint64 {
	idle := slices.Clone(p.FreeBits(0))
	for hop := 1; hop < p.Hops(); hop++ {
		for i, word := range p.FreeBits(hop) {
			idle[i] &= word
		}
	}
	return idle
}
