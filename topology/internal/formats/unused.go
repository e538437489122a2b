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
	{wholly(`.*(?:slots|fsus|wavelengths|channels|lambdas|bands|cores|modes|fibres|fibers)(?:per.*|count|num.*)?|(?:slot|wavelength|channel|core)(?:count|num.*)|.*capacity.*|.*resources|bandwidth`),
		"a link's size is its slots or wavelengths, and its fibres"},
	{wholly(`.*bitrates?|datarates?`), "set bit_rates"},
	{wholly(`traffic.*|load|erlangs?|arrival.*|hold(?:ing)?(?:time|rate)|demands|services|requests|requestgenerators|pathrequest`), "set erlangs and demands"},
	{wholly(`paths|routes|routing|.*routeobjects|synchronization|rwa|rsa|rmsa|rmlsa`), "set routing, path_file and assignment"},
	{wholly(`(?:propagation|link)?(?:delay|latency)(?:ms|us|s)?`), "set link_delay"},
	{wholly(`enabled|disabled|failed|isup|status`), "all that is listed counts as working"},
	{wholly(`.*scal(?:e|ing).*|multiplier|.*factor`), "values were read as they stand"},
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
var asideKeys = []string{"stats", "proxyautoboundsnode", "graphics", "labelgraphics", "shapenode", "polylineedge", "genericnode", "style",
	"genericedge", "bezieredge", "arcedge", "splineedge", "quadcurveedge", "edgeanchor", "ecmpfwd", "ecmpbwd"}

// drawingKeys are numbers of a record that only say how to draw it, or what to call it.
var drawingKeys = []string{"id", "key", "index", "name", "label", "linkid", "edgeid", "requestid", "penwidth", "fontsize", "arrowsize", "minlen", "constraint", "color", "pos", "lp", "points"}

// unread gathers names by the advice that goes with them.
type unread struct {
	draft *Draft
	order []string
	names map[string][]string
	named map[string]bool
}

func newUnread(d *Draft) *unread {
	return &unread{draft: d, names: make(map[string][]string), named: make(map[string]bool)}
}

func (u *unread) add(name, advice string) {
	if u.named[name] {
		return
	}
	if u.named[name] = true; slices.ContainsFunc(u.draft.Notes, func(note string) bool { return strings.Contains(note, text.Quote(name)) }) {
		return
	}
	if u.names[advice] == nil {
		u.order = append(u.order, advice)
	}
	u.names[advice] = append(u.names[advice], name)
}

func (u *unread) note(as role) {
	var parts []string
	for _, advice := range u.order {
		parts = append(parts, strings.TrimSuffix(quoteAll(u.names[advice])+" ("+advice+")", " ()"))
	}
	if parts != nil {
		u.draft.note("not read with the %s: %s", as.name, strings.Join(parts, "; "))
	}
}

// noteSettings names those of a program's variables, or of the settings in comments, that are known to matter.
func (d *Draft) noteSettings(names []string, as role) {
	u := newUnread(d)
	for _, name := range names {
		if what := advice(key(name[strings.LastIndex(name, ".")+1:])); what != "" {
			u.add(name, what)
		}
	}
	u.note(as)
}

var commentedSetting = regexp.MustCompile(`^(\pL[\pL_ -]{0,40}?) *[:=] *[\d.]+ *\pL*$`)

// settingsIn returns the names in comments such as "slots: 320".
func settingsIn(comments []text.Row) (names []string) {
	for _, row := range comments[:min(len(comments), maxTitleRows)] {
		if match := commentedSetting.FindStringSubmatch(strings.TrimLeft(joined(row), "#%/ ")); match != nil {
			names = append(names, match[1])
		}
	}
	return names
}

// noteUnused names what the tree has that could change a result, and was not read: what is known to
// matter, any other number or flag of a link or a demand, and the others, which may matter although no word says so.
func (r *reader) noteUnused(top *element, others ...*element) {
	if r.role.is(demandsRole) && len(r.Nodes) > 0 {
		return // only its demands count
	}
	u := newUnread(&r.Draft)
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
		if slices.Contains(lengthUnitKeys, e.key) && KmPer(e.value) != 1 && r.layout.Unit == "" {
			what = "lengths were read as km"
		}
		if what != "" && !e.has(isRead) {
			u.add(e.name, what)
			return
		}
		for _, c := range e.children {
			visit(c)
		}
	}
	for _, e := range top.children {
		visit(e)
	}
	for _, record := range r.records {
		u.addValues(record)
	}
	for _, e := range others {
		if !e.has(func(c *element) bool { return u.named[c.name] }) || slices.ContainsFunc(e.children, func(c *element) bool { return !u.named[c.name] && holdsValue(c) }) {
			u.add(e.name, "")
		}
	}
	u.note(r.role)
}

// addValues adds the members of a record that hold a number or a flag, and were not read.
func (u *unread) addValues(record *element) {
	for _, e := range record.children {
		switch {
		case e.read, e.name == "", u.named[e.name], slices.Contains(asideKeys, e.key), slices.Contains(drawingKeys, e.key):
		case e.has(func(c *element) bool { return c.read || u.named[c.name] }):
			u.addValues(e)
		case holdsValue(e):
			u.add(e.name, "")
		}
	}
}

func isRead(e *element) bool { return e.read }

// holdsValue reports whether there is a number or a flag in e or within it, a drawing apart.
func holdsValue(e *element) bool {
	number, _ := cutUnit(e.value)
	return !slices.Contains(asideKeys, e.key) && (text.IsNumber(number) || number == "true" || number == "false" || slices.ContainsFunc(e.children, holdsValue))
}

// localKey is the key of a name without the YANG module before it.
func localKey(name string) string { return key(name[strings.LastIndex(name, ":")+1:]) }
