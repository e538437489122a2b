package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

const knownFormats = "a list or matrix of links, SNDlib, GML, GraphML, DOT, node-link or GNPy JSON, Net2Plan or WDMSim XML"

var (
	sndlibStart = regexp.MustCompile(`(?im)^\s*(\?SNDlib|NODES\s*\(\s*$)`)
	dotStart    = regexp.MustCompile(`(?im)^\s*(strict\s+)?(di)?graph(\s*"[^"\n]*"|\s+[\pL\pN_.]+)?\s*\{\s*[^\s'}]`)
	jsonStart   = regexp.MustCompile(`^(\[\s*)?\{\s*["/]`)
	iniSection  = regexp.MustCompile(`^\[\[?[\pL .]+\]`)
	gmlStart    = regexp.MustCompile(`(?im)^\s*graph\s*\[`)
)

const setting = `\s*[\w.-]+ *=.*`

// otherFormat is one that is not read.
type otherFormat struct {
	name, links string // where the format keeps them
	likeCode    bool   // it gives way to a program that can be run
	start       *regexp.Regexp
}

func (o otherFormat) refusal() string {
	return "this is " + o.name + ", which is not read; write " + o.links + " as rows of source, target and km, with that header, and give that file"
}

// The lines of otherFormats could pass for links.
var otherFormats = []otherFormat{
	{"a BRITE file", "its edges", false, regexp.MustCompile(`^Topology: \( \d+ Nodes`)},
	{"a LEDA file", "its edges", false, regexp.MustCompile(`(?m)^LEDA\.GRAPH`)},
	{"an OMNeT++ NED file", "its connections", false, regexp.MustCompile(`(?ms)^\s*(submodules|connections[ a-z]*):.*(-->|<--)`)},
	{"an ns-2 Tcl file", "its links", false, regexp.MustCompile(`(?m)^\s*\$ns_? +(duplex|simplex)-\w*-?link`)},
	{"a YAML file", "its links", false, regexp.MustCompile(`(?m)^ *(links|edges|connections): *\n\s*- +([{\[]|\w+: )`)},
	{"a TOML file", "its links", false, regexp.MustCompile(`(?m)^\[\[[a-z.]+\]\]$`)},
	{"a UCINET DL file", "its ties", false, regexp.MustCompile(`(?i)^dl[ ,]+n\s*=`)},
	{"a TSPLIB file", "the links that you want", false, regexp.MustCompile(`(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION`)},
	{"Python, Java or C code that sets a matrix cell by cell", "the cells that it sets", true, regexp.MustCompile(`(?m)^\s*[\w.]+\[\d+(\]\[|, *)\d+\]\s*=[^=]`)},
	{"a Java properties or INI file", "its links", true, regexp.MustCompile(`^(?:\s*(?:[#!;].*|\[.*\])\n|` + setting + `\n)*` + setting + `(?:\n\s*[#!;].*)*\n?[\w.-]*$`)},
}

// hostFormats may hold a table that can be read. They are named if none can.
var hostFormats = []otherFormat{
	{"an AMPL or MathProg data file", "its links", false, regexp.MustCompile(`(?m)^\s*(param|set)\b[^;]*:=`)},
	{"R code", "its links", false, regexp.MustCompile(`(?m)^[\w.]+ *<- *(matrix|c|rbind|data\.frame)\(`)},
	{"code that adds links one by one", "the links that it adds", false, regexp.MustCompile(`(?m)^\s*[\w.]+\.add_?(?i:edge|link)\(`)},
	{"JavaScript code", "its links", false, regexp.MustCompile(`(?m)^(var|let|const) +\w+ *= *\{`)},
	{"a Java properties file", "its links", false, regexp.MustCompile(`(?m)^(link|edge)[._]?\d+ *: *\w+-\w+$`)},
}

// Parse recognises the format of a topology file by its content and reads it.
// The draft's notes include those from decoding.
func Parse(f text.File, layout Layout) (*Draft, error) {
	f, err := layout.narrow(f, topologyRole)
	if err != nil {
		return nil, err
	}
	if read := structuredReader(f, layout); read != nil {
		return readStructured(f, topologyRole, layout, read)
	}
	draft, err := readLinkTable(f, layout)
	for _, host := range hostFormats {
		if err != nil && layout == (Layout{}) && !isProgram(f) && host.start.MatchString(f.Text[:min(len(f.Text), 1<<14)]) {
			return nil, f.Errorf(1, "%s", host.refusal())
		}
	}
	return draft, err
}

// structuredReader returns the reader for f, or nil if f can only be a table.
func structuredReader(f text.File, layout Layout) func(*reader) {
	head := strings.TrimSpace(f.Text)
	head = head[:min(len(head), 1<<14)]
	switch {
	case f.Sheets() != nil, layout.Shape != "":
		return nil
	case strings.HasPrefix(head, "<"):
		return (*reader).xml
	case strings.HasPrefix(head, "{"), strings.HasPrefix(head, "[") && !iniSection.MatchString(head), jsonStart.MatchString(afterComments(head)):
		if isArray(f) {
			return nil
		}
		return (*reader).json
	case sndlibStart.MatchString(head):
		return (*reader).sndlibNative
	case dotStart.MatchString(head):
		return (*reader).dot
	case gmlStart.MatchString(head):
		return (*reader).gml
	}
	for _, other := range otherFormats {
		if other.start.MatchString(head) && layout.FromLine == 0 && (!other.likeCode || !isProgram(f)) {
			return func(r *reader) { r.fail(1, "%s", other.refusal()) }
		}
	}
	return nil
}

func readStructured(f text.File, as role, layout Layout, read func(*reader)) (*Draft, error) {
	r := &reader{file: f, role: as, layout: layout, seen: make(map[string]bool), Draft: Draft{Notes: slices.Clone(f.Notes)}}
	read(r)
	for _, name := range []string{layout.Source, layout.Target, layout.Length, layout.Wavelengths, layout.Fibres, layout.Value} {
		if name != "" && name != None && !r.seen[name] {
			r.fail(1, "no record of this %s file has an attribute %s that can be chosen", r.Format, text.Quote(name))
		}
	}
	if r.layout.NoLink != "" {
		r.fail(1, "no_link is for a matrix, but this file is %s", r.Format)
	}
	if r.err != nil {
		return nil, r.err
	}
	return &r.Draft, nil
}

// xml tells the XML formats apart by their root element.
func (r *reader) xml() {
	switch root := r.xmlTree(); {
	case r.err != nil:
	case root.key == "graphml":
		r.graphML(root)
	case root.key == "network" && root.child("networkstructure") != nil:
		r.sndlibXML(root)
	case root.key == "network" && root.child("node", "layer", "physicaltopology", "demandset", "demand") != nil && root.child("physicaltopology").child("nodes") == nil:
		r.net2Plan(root)
	case root.key == "physicaltopology", root.child("physicaltopology") != nil:
		r.physicalTopology(root)
	default:
		r.fail(root.line, "this XML, whose root is %s, is not an SNDlib network, GraphML, Net2Plan, WDMSim, FlexGridSim or ONS", text.Quote(root.name))
	}
}
