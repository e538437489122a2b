package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// sndlibXML reads an SNDlib network in XML.
func (r *reader) sndlibXML(root *element) {
	structure := root.child("networkstructure")
	nodes := structure.child("nodes")
	r.Format, r.Planar = "SNDlib XML", nodes.text("coordinatestype") == "pixel"

	for _, e := range nodes.all("node") {
		node := Node{ID: r.required(e, "id").value, Line: e.line}
		coordinates := e.child("coordinates")
		r.place(&node, coordinates.field("x"), coordinates.field("y"))
		r.Nodes = append(r.Nodes, node)
	}
	for _, e := range structure.child("links").all("link") {
		r.link(e, []string{"source"}, []string{"target"}, lengthKeys)
		r.noteInstalled(e.child("preinstalledmodule").text("capacity"))
	}
	for _, e := range root.child("demands").all("demand") {
		r.demand(e, []string{"source"}, []string{"target"}, []string{"demandvalue"})
		r.noteRouting(e.child("admissiblepaths").child("admissiblepath") != nil || e.field("maxpathlength") != nil)
	}
}

func (r *reader) noteInstalled(capacity string) {
	if x, err := text.Number(capacity); err == nil && x > 0 && r.role.is(topologyRole) {
		r.noteOnce("the links' pre-installed capacities were not read; a link's size is its slots or wavelengths, and its fibres")
	}
}

func (r *reader) noteRouting(restricted bool) {
	if restricted {
		r.noteOnce("the demands' admissible paths and hop limits were not read; set routing or path_file")
	}
}

var (
	sndlibOtherType = regexp.MustCompile(`(?i)^\?.*type:\s*(solution|model)`)
	sndlibComment   = regexp.MustCompile(`(^|[\s()])#.*|# .*`) // and not within a name
	spaceBrackets   = strings.NewReplacer("(", " ( ", ")", " ) ", ", ", " ")
)

// sndlibNative reads SNDlib's text format: sections in brackets, a record to a line.
func (r *reader) sndlibNative() {
	r.Format = "SNDlib native"
	var section string
	var number, opened, depth int
	var sawDemands, endsInComment bool
	for line := range strings.Lines(r.file.Text) {
		number++
		kept := sndlibComment.ReplaceAllString(strings.TrimSpace(line), "$1")
		line, commented := kept, kept != strings.TrimSpace(line)
		words := strings.Fields(spaceBrackets.Replace(line))
		if len(words) == 0 {
			endsInComment = endsInComment || commented
			continue
		}
		endsInComment = false

		switch {
		case depth > 0:
			if words[0] != ")" {
				r.sndlibRecord(section, words, number)
			}
			// META holds free text, whose brackets need not pair up.
			if section != "META" || words[0] == ")" {
				depth += strings.Count(line, "(") - strings.Count(line, ")")
			}
		case sndlibOtherType.MatchString(line):
			r.fail(number, "this SNDlib file holds a solution or a model, not a network")
		case line[0] == '?':
		case len(words) == 2 && words[1] == "(", len(words) == 3 && words[1] == "(" && words[2] == ")":
			section, opened, depth = strings.ToUpper(words[0]), number, 3-len(words)
			sawDemands = sawDemands || section == "DEMANDS"
		default:
			r.fail(number, "expected an SNDlib section such as \"NODES (\", found %s", text.Quote(line))
		}
		if r.err != nil {
			return
		}
	}
	switch {
	case depth > 0:
		r.cutOff(section, opened)
	case !sawDemands && endsInComment:
		r.fail(r.file.LastLine(), "the file ends before its DEMANDS section; is it cut off?")
	case !sawDemands:
		r.note("the file has no DEMANDS section")
	}
}

func (r *reader) sndlibRecord(section string, words []string, line int) {
	field := func(name string, i int) *element { return &element{name: name, value: words[i], line: line} }
	hasPair := len(words) >= 5 && words[1] == "(" && words[4] == ")"
	expected := func(form string) {
		r.fail(line, "expected %s in section %s, found %s", form, section, text.Quote(strings.Join(words, " ")))
	}
	switch section {
	case "NODES":
		node := Node{ID: words[0], Line: line}
		if hasPair {
			r.place(&node, field("longitude", 2), field("latitude", 3))
		} else if len(words) > 1 && !slices.Equal(words[1:], []string{"(", ")"}) {
			expected("NAME ( LONGITUDE LATITUDE )")
		}
		if r.Nodes = append(r.Nodes, node); len(r.Nodes) > MaxNodes {
			r.fail(line, TooManyNodes, MaxNodes)
		}
	case "LINKS":
		if !hasPair {
			expected("ID ( SOURCE TARGET ) ...")
			return
		}
		if len(words) > 5 {
			r.noteInstalled(words[5])
		}
		if r.Links = append(r.Links, Link{From: words[2], To: words[3], Line: line}); len(r.Links) > maxLinkLines {
			r.fail(line, "a list of links has a limit of %d lines", maxLinkLines)
		}
	case "DEMANDS":
		if !hasPair || len(words) < 7 {
			expected("ID ( SOURCE TARGET ) UNIT VALUE ...")
			return
		}
		r.Demands = append(r.Demands, Demand{From: words[2], To: words[3], Value: r.number(field("demand value", 6)), Line: line})
		r.noteRouting(len(words) > 7 && isWhole(words[7]))
	case "ADMISSIBLE_PATHS":
		r.noteRouting(true)
	}
}
