package script

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/lambdaloss/lambdaloss/sim"
)

// Place asks the script for a request's path and start.
func (s *Script) Place(asked *sim.Request) (path, start int) {
	c := s.take()
	r := &c.request
	r.Request = asked
	r.listed.forget()
	path = sim.Refuse
	if answer := s.call(c, r); answer != starlark.None {
		pair, ok := answer.(starlark.Indexable)
		if !ok || pair.Len() != 2 {
			s.reject(answer, r, "it must return a path's index and one of that path's starts, or None")
		}
		if path, start = index(pair.Index(0)), index(pair.Index(1)); path < 0 || path >= len(asked.Paths) {
			s.reject(answer, r, fmt.Sprintf("the paths have the indices 0 to %d", len(asked.Paths)-1))
		}
		if !asked.Paths[path].Fits(start) {
			s.reject(answer, r, fmt.Sprintf("the starts of path %d are %s", path, fill(&list{}, asked.Paths[path].Starts(), integer)))
		}
	}
	s.callers.Put(c)
	return path, start
}

type request struct {
	record
	*sim.Request
	listed list
	paths  []*path
}

func (*request) Type() string { return "request" }

func (r *request) String() string {
	return fmt.Sprintf("request(source=%s, target=%s, size=%s, %d paths)", name(r.Source), name(r.Target), number(r.Size), len(r.Paths))
}

func (*request) AttrNames() []string {
	return []string{"parameter", "paths", "random", "size", "source", "target"}
}

func (r *request) Attr(field string) (value starlark.Value, _ error) {
	switch field {
	case "paths":
		value = lazy(&r.listed, r.wrapPaths, func(p *path) starlark.Value { return p })
	case "source":
		value = name(r.Source)
	case "target":
		value = name(r.Target)
	case "size":
		value = number(r.Size)
	case "parameter":
		value = number(r.Parameter)
	case "random":
		value = uniform(r.Rand)
	}
	return value, nil
}

func (r *request) wrapPaths() []*path {
	r.paths = grown(r.paths, len(r.Paths))
	for i, p := range r.paths[:len(r.Paths)] {
		p.Path = r.Paths[i]
		p.starts.forget()
		p.nodes.forget()
		p.listed.forget()
	}
	return r.paths[:len(r.Paths)]
}

func grown[T any](items []*T, n int) []*T {
	for len(items) < n {
		items = append(items, new(T))
	}
	return items
}

type path struct {
	record
	sim.Path
	starts, nodes, listed list
	fibres                []*fibre
}

func (*path) Type() string { return "path" }

func (p *path) String() string {
	return fmt.Sprintf("path(nodes=%s, km=%s, width=%d, starts=%s)", fill(&list{}, p.Nodes(), name), number(p.Km()), p.Width(), fill(&list{}, p.Starts(), integer))
}

func (*path) AttrNames() []string {
	return []string{"fibres", "km", "nodes", "rank", "starts", "width"}
}

func (p *path) Attr(field string) (value starlark.Value, _ error) {
	switch field {
	case "starts":
		value = lazy(&p.starts, p.Starts, integer)
	case "fibres":
		value = lazy(&p.listed, p.wrapFibres, func(f *fibre) starlark.Value { return f })
	case "nodes":
		value = lazy(&p.nodes, p.Nodes, name)
	case "km":
		value = number(p.Km())
	case "width":
		value = integer(p.Width())
	case "rank":
		value = integer(p.Rank())
	}
	return value, nil
}

func (p *path) wrapFibres() []*fibre {
	p.fibres = grown(p.fibres, p.Hops())
	for hop, f := range p.fibres[:p.Hops()] {
		f.path, f.hop = p.Path, hop
		f.free.forget()
	}
	return p.fibres[:p.Hops()]
}

type fibre struct {
	record
	path sim.Path
	hop  int
	free list
}

func (*fibre) Type() string        { return "fibre" }
func (f *fibre) String() string    { return fmt.Sprintf("fibre(idle=%d)", f.path.Idle(f.hop)) }
func (*fibre) AttrNames() []string { return []string{"free", "idle"} }

func (f *fibre) Attr(field string) (value starlark.Value, _ error) {
	switch field {
	case "idle":
		value = integer(f.path.Idle(f.hop))
	case "free":
		value = lazy(&f.free, func() []bool { return f.path.Free(f.hop) }, boolean)
	}
	return value, nil
}
