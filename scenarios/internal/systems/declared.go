package systems

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
)

// A scenario declares some keys itself: those of its policies' parameters, the one that chooses an alternative, and the cases' names.

const (
	parameterPrefix = "policy."
	unset           = "unset"
)

var parameterName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

// Key returns the key with that name. It declares case, or one of the form policy.NAME, when it is first asked for.
func (s *Setup) Key(name string) (*keys.Key, error) {
	k, err := keys.Find(s.Keys, name)
	if name = strings.TrimSpace(name); err != nil && name == keys.CaseKey {
		k = &keys.Key{Name: name, Kind: keys.Text, Default: unset, Added: true, Unseeded: true, Terms: "any text", Help: "the name of a case in tables and figures"}
		s.declare(k)
		return k, nil
	}
	if !strings.HasPrefix(strings.ToLower(name), parameterPrefix) || !slices.ContainsFunc(s.Keys, func(k *keys.Key) bool { return k.Kind == keys.Policy }) {
		return k, err
	}
	switch name = parameterPrefix + name[len(parameterPrefix):]; {
	case err == nil && k.Name != name:
		return nil, fmt.Errorf("%s and %s are too much alike; spell one parameter in one way", k.Name, name)
	case err == nil:
		return k, nil
	case !parameterName.MatchString(name[len(parameterPrefix):]):
		return nil, fmt.Errorf("%s is no name for a parameter; use letters, digits and _, as in policy.threshold", text.Quote(name))
	}
	k = &keys.Key{
		Name: name, Kind: keys.Real, Min: -1e15, Max: 1e15, Words: []string{unset}, Default: unset, Added: true, Unseeded: true, ForPolicy: true,
		Help: "a policy of your own reads it as request.parameters." + name[len(parameterPrefix):],
	}
	s.declare(k)
	return k, nil
}

// declare keeps a scenario's own keys sorted, so that a point's identity does not depend on the order of its file.
func (s *Setup) declare(k *keys.Key) {
	s.Keys = append(s.Keys, k)
	slices.SortFunc(s.Keys[len(s.System.Keys)+len(RunKeys):], func(a, b *keys.Key) int { return strings.Compare(a.Name, b.Name) })
}

// Offer makes the alternatives the values of a key.
func (s *Setup) Offer(all keys.Alternatives) *keys.Key {
	k := all.Key()
	s.Alternatives = all
	s.declare(k)
	return k
}

// parameters gives the values of the point's keys policy.NAME, by NAME.
func (p *Point) parameters() sim.Parameters {
	values := sim.Parameters{}
	for _, param := range p.Params {
		if name, found := strings.CutPrefix(param.Key, parameterPrefix); found && param.Value.Text != unset {
			values[name] = param.Value.Number
		}
	}
	return values
}

// KeysOf declares the keys of points that a system has computed, with the names that they have for plug-ins and alternatives.
func (s *System) KeysOf(points []results.Params) []*keys.Key {
	setup, _ := s.NewSetup(nil) // only a plug-in can be at fault
	setup.declare(&keys.Key{Name: keys.AlternativeKey})
	words := map[string][]string{}
	for _, params := range points {
		for _, p := range params {
			if p.Value.Text != "" && !keys.IsScript(p.Value.Text) && !slices.Contains(words[p.Key], p.Value.Text) {
				words[p.Key] = append(words[p.Key], p.Value.Text)
			}
			if strings.HasPrefix(p.Key, parameterPrefix) || p.Key == keys.CaseKey {
				_, _ = setup.Key(p.Key) // it was declared once already
			}
		}
	}
	for i, k := range setup.Keys {
		if k.Kind == keys.Policy || k.Name == keys.AlternativeKey {
			wider := *k
			wider.Words = slices.Concat(k.Words, slices.DeleteFunc(words[k.Name], func(word string) bool { return slices.Contains(k.Words, word) }))
			setup.Keys[i] = &wider
		}
	}
	return setup.Keys
}
