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
	iniSection  = regexp.MustCompile(`^\[[\pL ]+\]`)
	gmlStart    = regexp.MustCompile(`(?im)^\s*graph\s*\[`)
)

// otherFormats are not read, but their lines could pass for links.
var otherFormats = []struct {
	name  string
	start *regexp.Regexp
}{
	{"BRITE", regexp.MustCompile(`^Topology: \( \d+ Nodes`)},
	{"LEDA", regexp.MustCompile(`(?m)^LEDA\.GRAPH`)},
	{"OMNeT++ NED", regexp.MustCompile(`(?m)^\s*(submodules|connections[ a-z]*):\s*$[^$]*<?-->`)},
	{"ns-2 Tcl", regexp.MustCompile(`(?m)^\s*\$ns_? +(duplex|simplex)-\w*-?link`)},
	{"UCINET DL", regexp.MustCompile(`(?i)^dl[ ,]+n\s*=`)},
	{"TSPLIB", regexp.MustCompile(`(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION`)},
}

// Parse recognises the format of a topology file by its content and reads it.
// The draft's notes include those from decoding.
func Parse(f text.File, layout Layout) (*Draft, error) {
	f, err := layout.narrow(f, topologyRole)
	if err != nil {
		return nil, err
	}
	if read := structuredReader(f, layout); read != nil {
		return readStructured(f, layout, read)
	}
	return readLinkTable(f, layout)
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
	case strings.HasPrefix(head, "{"), strings.HasPrefix(head, "[") && !iniSection.MatchString(head):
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
		if other.start.MatchString(head) && layout.FromLine == 0 {
			return func(r *reader) {
				r.fail(1, "this is a %s file, which is not read; expected %s", other.name, knownFormats)
			}
		}
	}
	return nil
}

func readStructured(f text.File, layout Layout, read func(*reader)) (*Draft, error) {
	r := &reader{file: f, layout: layout, seen: make(map[string]bool), Draft: Draft{Notes: slices.Clone(f.Notes)}}
	read(r)
	for _, name := range []string{layout.Source, layout.Target, layout.Length, layout.Wavelengths, layout.Fibres, layout.Value} {
		if name != "" && name != None && !r.seen[name] {
			r.fail(1, "no record of this %s file has an attribute %s that can be chosen", r.Format, text.Quote(name))
		}
	}
	if layout.NoLink != "" {
		r.fail(1, "no_link is for a matrix, but this file is %s", r.Format)
	}
	if r.err != nil {
		return nil, r.err
	}
	return &r.Draft, nil
}

// json tells the JSON formats apart by their members.
func (r *reader) json() {
	switch root := r.jsonTree(); {
	case r.err != nil:
	case root.child("elements") != nil && root.child("connections") != nil:
		r.gnpy(root)
	case root.child("nodes") != nil && root.child("links", "edges", "adjacency") != nil:
		r.nodeLink(root)
	default:
		r.fail(max(root.line, 1), `this JSON is not a node-link graph, which has "nodes" and one of "links", "edges" and "adjacency", nor a GNPy network, which has "elements" and "connections"`)
	}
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
