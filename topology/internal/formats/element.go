package formats

import "slices"

// element is the one tree into which XML, GML and JSON are parsed. Attributes,
// members and array items are all children. A nil element has none.
type element struct {
	name, key string // as written, and reduced by key()
	value     string
	line      int
	children  []*element
	inherited bool // from a default
	lifted    bool // out of a place where revision 1 did not look
	read      bool // so no note needs to name it
}

// add appends a child to parent, which lies depth levels below the top.
func (r *reader) add(parent *element, depth int, name string, line int) *element {
	e := &element{name: name, key: key(name), line: line}
	parent.children = append(parent.children, e)
	r.items++
	if e.key == "node" && depth <= 3 || parent.key == "nodes" && name == "" {
		r.nodeItems++
	}
	switch {
	case depth >= maxNesting:
		r.fail(line, tooDeep, maxNesting)
	case r.items > maxItems:
		r.fail(line, tooManyItems, maxItems)
	case r.nodeItems > MaxNodes:
		r.fail(line, TooManyNodes, MaxNodes)
	}
	return e
}

// inherit gives e a default, unless it has a field with one of the keys.
func (e *element) inherit(fallback *element, keys ...string) {
	if e.field(keys...) == nil {
		fallback.inherited = true
		e.children = append(e.children, fallback)
	}
}

// child returns the child with the earliest of the keys, or nil.
func (e *element) child(keys ...string) *element {
	return e.find(keys, func(*element) bool { return true })
}

// field is like child, but passes over children without a value.
func (e *element) field(keys ...string) *element {
	return e.find(keys, func(c *element) bool { return c.value != "" })
}

func (e *element) find(keys []string, accept func(*element) bool) *element {
	for _, k := range keys {
		for _, c := range e.items() {
			if c.key == k && accept(c) {
				return c
			}
		}
	}
	return nil
}

// text returns the value of a field, or "".
func (e *element) text(keys ...string) string {
	if f := e.field(keys...); f != nil {
		return f.value
	}
	return ""
}

func (e *element) items() []*element {
	if e == nil {
		return nil
	}
	return e.children
}

// isList reports whether e is a JSON array with items.
func (e *element) isList() bool {
	return len(e.items()) > 0 && e.children[0].name == "" && e.children[0].key == ""
}

// has reports whether the test holds for e or anything within it.
func (e *element) has(test func(*element) bool) bool {
	return e != nil && (test(e) || slices.ContainsFunc(e.children, func(c *element) bool { return c.has(test) }))
}

// outermost returns the elements, e among them, that pass the test and lie within no other that does.
func (e *element) outermost(test func(*element) bool) (found []*element) {
	if test(e) {
		return []*element{e}
	}
	for _, c := range e.children {
		found = append(found, c.outermost(test)...)
	}
	return found
}

// around returns the elements that inner lies within, from e inwards.
func (e *element) around(inner *element) []*element {
	for _, c := range e.items() {
		if path := c.around(inner); c == inner || path != nil {
			return append([]*element{e}, path...)
		}
	}
	return nil
}

// only returns the one outermost element that passes the test, or nil if none does.
func (r *reader) only(top *element, kind string, test func(*element) bool) *element {
	found := top.outermost(test)
	if len(found) == 0 {
		return nil
	}
	if len(found) > 1 {
		r.fail(found[1].line, "a second %s starts here; keep one to a file", kind)
	}
	return found[0]
}

// markRead returns e, which may be nil.
func (e *element) markRead() *element {
	if e != nil {
		e.read = true
	}
	return e
}

// all returns the children that have the key.
func (e *element) all(key string) []*element {
	var found []*element
	for _, c := range e.items() {
		if c.key == key {
			found = append(found, c)
		}
	}
	return found
}
