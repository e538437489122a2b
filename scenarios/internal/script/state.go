package script

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/lambdaloss/lambdaloss/sim"
)

// remembers reports whether a script may read request.state or request.number. Those that
// do not can be copied in the middle of a replication, as splitting needs.
func remembers(source *syntax.File) (reads bool) {
	lasts := func(field string) bool { return field == "state" || field == "number" }
	syntax.Walk(source, func(node syntax.Node) bool {
		switch n := node.(type) {
		case *syntax.DotExpr:
			reads = reads || lasts(n.Name.Name)
		case *syntax.CallExpr:
			if function, ok := n.Fn.(*syntax.Ident); ok && function.Name == "getattr" && len(n.Args) > 1 {
				field, ok := n.Args[1].(*syntax.Literal)
				reads = reads || ok && field.Token == syntax.STRING && lasts(strings.Trim(field.Raw, `"'`))
			}
		}
		return !reads
	})
	return reads
}

// Conversion returns the script as a policy of the node system.
func (s *Script) Conversion() sim.ConversionPolicy {
	if s.remembers {
		return statefulConversion{s}
	}
	return s
}

// Placement returns the script as a policy of the network and elastic systems.
func (s *Script) Placement() sim.PlacementPolicy {
	if s.remembers {
		return statefulPlacement{s}
	}
	return s
}

type (
	statefulConversion struct{ *Script }
	statefulPlacement  struct{ *Script }
)

func (s statefulConversion) Fresh() sim.ConversionPolicy { return s.withState() }
func (s statefulPlacement) Fresh() sim.PlacementPolicy   { return s.withState() }

func (s *Script) withState() *caller {
	c := s.newCaller()
	c.state = new(starlark.Dict)
	return c
}

// common is the fields that every kind of request has.
type common struct {
	record
	// state is nil for a script that does not ask for it.
	state *starlark.Dict
}

var commonNames = []string{"number", "parameter", "parameters", "random", "state"}

func (c *common) attr(field string, count int, parameter float64, named sim.Parameters, source *rand.Rand) (starlark.Value, error) {
	switch field {
	case "parameter":
		return number(parameter), nil
	case "parameters":
		return parameters{values: named}, nil
	case "random":
		return uniform(source), nil
	case "state", "number":
		if c.state == nil {
			return nil, fmt.Errorf("write request.%s in full, so that it can be seen before the run that the script needs it", field)
		}
		if field == "number" {
			return integer(count), nil
		}
		return c.state, nil
	}
	return nil, nil
}

// parameters has a field for each key policy.NAME.
type parameters struct {
	record
	values sim.Parameters
}

func (parameters) Type() string          { return "parameters" }
func (p parameters) AttrNames() []string { return slices.Sorted(maps.Keys(p.values)) }

func (p parameters) String() string {
	var settings []string
	for _, name := range p.AttrNames() {
		settings = append(settings, name+"="+number(p.values[name]).String())
	}
	return "parameters(" + strings.Join(settings, ", ") + ")"
}

func (p parameters) Attr(field string) (starlark.Value, error) {
	if x, set := p.values[field]; set {
		return number(x), nil
	}
	return nil, starlark.NoSuchAttrError(fmt.Sprintf("the key policy.%s is not set; give it a value, or write getattr(request.parameters, %[1]q, DEFAULT)", field))
}
