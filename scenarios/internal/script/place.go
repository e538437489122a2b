package script

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/lambdaloss/lambdaloss/sim"
)

// Place asks the script for a request's path and start.
func (s *Script) Place(asked *sim.Request) (path, start int) {
	c := s.take()
	path, start = c.Place(asked)
	s.callers.Put(c)
	return path, start
}

func (c *caller) Place(asked *sim.Request) (path, start int) {
	r := c.present(asked)
	path = sim.Refuse
	if answer := c.call(r); answer != starlark.None {
		pair, ok := answer.(starlark.Indexable)
		if !ok || pair.Len() != 2 {
			c.reject(answer, r, "it must return a path's index and one of that path's starts, or None")
		}
		if path, start = index(pair.Index(0)), index(pair.Index(1)); path < 0 || path >= len(asked.Paths) {
			c.reject(answer, r, fmt.Sprintf("the paths have the indices 0 to %d", len(asked.Paths)-1))
		}
		if !asked.Paths[path].Fits(start) {
			c.reject(answer, r, fmt.Sprintf("the starts of path %d are %s", path, fill(&list{}, asked.Paths[path].Starts(), integer)))
		}
	}
	r.Request = nil
	return path, start
}

// present makes a request of the last one's memory, unless the script may have kept some of that.
func (c *caller) present(asked *sim.Request) *request {
	if c.request == nil {
		c.request = &request{common: common{state: c.state}}
	} else if c.state != nil {
		c.request = &request{common: c.request.common, network: c.request.network}
	}
	r := c.request
	if r.network == nil || r.network.Network != asked.Network { // a shared caller has moved to another replication
		r.network = &network{Network: asked.Network, reuses: c.state == nil}
	}
	r.Request, r.network.described = asked, asked.Fibres
	r.network.call++
	r.listed.forget()
	return r
}

type request struct {
	common
	// Request is nil once the call is over.
	*sim.Request
	network *network
	listed  list
	paths   []*path
}

func (*request) Type() string { return "request" }

func (r *request) String() string {
	if r.Request == nil {
		return "request(over)"
	}
	return fmt.Sprintf("request(source=%s, target=%s, size=%s, %d paths)", name(r.Source), name(r.Target), number(r.Size), len(r.Paths))
}

func (*request) AttrNames() []string {
	return append([]string{"network", "paths", "size", "source", "target"}, commonNames...)
}

func (r *request) Attr(field string) (value starlark.Value, _ error) {
	if r.Request == nil {
		return nil, errOver
	}
	switch field {
	case "paths":
		value = lazy(&r.listed, r.wrapPaths, func(p *path) starlark.Value { return p })
	case "source":
		value = name(r.Source)
	case "target":
		value = name(r.Target)
	case "size":
		value = number(r.Size)
	case "network":
		return r.network, r.network.visible()
	default:
		return r.attr(field, r.Number, r.Parameter, r.Parameters, r.Rand)
	}
	return value, nil
}

func (r *request) wrapPaths() []*path {
	for len(r.paths) < len(r.Paths) {
		r.paths = append(r.paths, &path{of: r})
	}
	for i, p := range r.paths[:len(r.Paths)] {
		p.Path, p.network, p.call = r.Paths[i], r.network, 0
	}
	return r.paths[:len(r.Paths)]
}
