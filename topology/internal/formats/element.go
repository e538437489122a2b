package formats

// element is the one tree into which XML, GML and JSON are parsed. Attributes,
// members and array items are all children. A nil element has none.
type element struct {
	name, key string // as written, and reduced by key()
	value     string
	line      int
	children  []*element
	inherited bool // from a default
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
