package script

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/lambdaloss/lambdaloss/sim"
)

// network is one replication's. Its fibres and paths follow it, so a script may keep them.
type network struct {
	record
	// Network is nil under delay, where the fibres are only described.
	*sim.Network
	described []sim.Fibre
	// call counts the calls from 1. reuses says that no list outlives its call.
	call   int
	reuses bool

	fibres []*fibre
	pairs  map[[2]string]int
	paths  map[int][]*path
	// allFibres and allPairs never change, and are frozen.
	allFibres, allPairs *starlark.List
}

func (n *network) visible() error {
	if n.Network == nil {
		return errors.New("under delay no node sees the whole network; set link_delay=0")
	}
	return nil
}

// renew has lists made afresh when they are next asked for.
func (n *network) renew(lists ...*list) {
	for _, l := range lists {
		if l.forget(); !n.reuses {
			l.items = nil
		}
	}
}

func (n *network) fibre(index int) starlark.Value {
	if n.fibres == nil {
		n.fibres = make([]*fibre, len(n.Fibres))
	}
	if n.fibres[index] == nil {
		n.fibres[index] = &fibre{Fibre: &n.Fibres[index], network: n, idle: n.FreeBits(index)}
	}
	return n.fibres[index]
}

func (*network) Type() string        { return "network" }
func (*network) AttrNames() []string { return []string{"fibres", "pairs", "paths", "usage"} }

func (n *network) String() string {
	return fmt.Sprintf("network(%d fibres, %d pairs)", len(n.Fibres), len(n.Pairs))
}

func (n *network) Attr(field string) (value starlark.Value, _ error) {
	switch field {
	case "fibres":
		if n.allFibres == nil {
			n.allFibres = new(list).counted(len(n.Fibres), n.fibre)
			n.allFibres.Freeze()
		}
		value = n.allFibres
	case "pairs":
		if n.allPairs == nil {
			n.allPairs = fill(new(list), n.Pairs, func(p sim.Pair) starlark.Value {
				return starlarkstruct.FromStringDict(name("pair"), starlark.StringDict{"source": name(p.Source), "target": name(p.Target), "weight": starlark.Float(p.Weight)})
			})
			n.allPairs.Freeze()
		}
		value = n.allPairs
	case "paths":
		value = starlark.NewBuiltin("paths", n.pathsBetween)
	case "usage":
		value = fill(new(list), n.Usage, integer)
	}
	return value, nil
}

func (n *network) pathsBetween(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	var ends [2]string
	if err := starlark.UnpackArgs(b.Name(), args, named, "source", &ends[0], "target", &ends[1]); err != nil {
		return nil, err
	}
	if n.pairs == nil {
		n.pairs, n.paths = map[[2]string]int{}, map[int][]*path{}
		for i, p := range n.Pairs {
			n.pairs[[2]string{p.Source, p.Target}] = i
		}
	}
	pair, routed := n.pairs[ends]
	if !routed {
		for _, end := range ends {
			if !slices.ContainsFunc(n.Fibres, func(f sim.Fibre) bool { return f.Source == end || f.Target == end }) {
				return nil, fmt.Errorf("paths: no fibre ends at a node %s", name(end))
			}
		}
		return new(starlark.List), nil
	}
	if n.paths[pair] == nil {
		for _, p := range n.Paths(pair) {
			n.paths[pair] = append(n.paths[pair], &path{Path: p, network: n})
		}
	}
	return fill(new(list), n.paths[pair], func(p *path) starlark.Value { return p }), nil
}
