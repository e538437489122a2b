package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// bearings are the names under which files keep what bears on blocking, with what
// a user can do about each. The first that fits a name holds.
var bearings = []struct {
	name   *regexp.Regexp
	advice string
}{
	{wholly(`.*guard.*`), "set guard_slots"},
	{wholly(`.*modulation.*|.*reach|maxrange|trxmode`), "set modulations, which may name a file"},
	{wholly(`spectrum|spacing|slots?(?:bandwidth|width|size|spacing|frequency|granularity).*|(?:channel|grid)(?:width|spacing)`), "set slot_width"},
	{wholly(`(?:num|numberof|max)?(?:transmitters|receivers|transceivers|transponders|regenerators?)|groomingi?n?(?:put|output)ports|adddrop.*|switchingmatrix`), "nodes set no such limits here"},
	{wholly(`.*conver(?:ters?|sion).*`), "set conversion or converters_at"},
	{wholly(`.*crosstalk.*|xt|adjacentcores`), "there is no crosstalk here"},
	{wholly(`.*(?:slots|wavelengths|channels|lambdas|bands|cores|modes|fibres|fibers)(?:per.*|count|num.*)?|(?:slot|wavelength|channel|core)(?:count|num.*)|.*capacity.*|bandwidth`),
		"a link's size is its slots or wavelengths, and its fibres"},
	{wholly(`.*bitrates?|datarates?`), "set bit_rates"},
	{wholly(`traffic.*|load|erlangs?|arrival.*|hold(?:ing)?(?:time|rate)|demands|services|requests|requestgenerators|pathrequest`), "set erlangs and demands"},
	{wholly(`paths|routes|routing|.*routeobjects|synchronization|rwa|rsa|rmsa|rmlsa`), "set routing, path_file and assignment"},
	{wholly(`(?:propagation|link)?(?:delay|latency)(?:ms|us|s)?`), "set link_delay"},
	{wholly(`enabled|disabled|failed|isup|status`), "all that is listed counts as working"},
	{wholly(`.*scal(?:e|ing).*|multiplier`), "values were read as they stand"},
}

// advice returns what to do about a member that was not read, or "" if it is not known to matter.
func advice(key string) string {
	for _, b := range bearings {
		if b.name.MatchString(key) {
			return b.advice
		}
	}
	return ""
}

// asideKeys hold a drawing or statistics of the graph, in which the same words mean other things.
var asideKeys = []string{"stats", "proxyautoboundsnode", "graphics", "labelgraphics", "shapenode", "polylineedge", "genericnode", "style"}

// noteUnused names what the tree has that could change a result, and was not read.
// The others are members that may matter although no word says so.
func (r *reader) noteUnused(top *element, others ...*element) {
	if r.role.is(demandsRole) && len(r.Nodes) > 0 {
		return // only its demands count
	}
	var order []string
	names := make(map[string][]string) // by advice
	named := make(map[string]bool)
	add := func(name, advice string) {
		if named[name] {
			return
		}
		if named[name] = true; slices.ContainsFunc(r.Notes, func(note string) bool { return strings.Contains(note, text.Quote(name)) }) {
			return
		}
		if names[advice] == nil {
			order = append(order, advice)
		}
		names[advice] = append(names[advice], name)
	}
	judged := make(map[string]string) // the advice for each name so far
	var visit func(e *element)
	visit = func(e *element) {
		if e.read || slices.Contains(asideKeys, e.key) || e.value == "" && len(e.children) == 0 {
			return
		}
		what, known := judged[e.name]
		if !known {
			what = advice(localKey(e.name))
			judged[e.name] = what
		}
		if what != "" && !e.has(func(c *element) bool { return c.read }) {
			add(e.name, what)
			return
		}
		for _, c := range e.children {
			visit(c)
		}
	}
	for _, e := range top.children {
		visit(e)
	}
	for _, e := range others {
		add(e.name, "")
	}
	var parts []string
	for _, advice := range order {
		parts = append(parts, strings.TrimSuffix(quoteAll(names[advice])+" ("+advice+")", " ()"))
	}
	if parts != nil {
		r.note("not read with the %s: %s", r.role.name, strings.Join(parts, "; "))
	}
}

// localKey is the key of a name without the YANG module before it.
func localKey(name string) string { return key(name[strings.LastIndex(name, ":")+1:]) }
