package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

const knownFormats = "SNDlib, GML, GraphML, node-link JSON, Net2Plan, an edge list or CSV links"

var (
	sndlibStart = regexp.MustCompile(`(?im)^\s*(\?SNDlib|NODES\s*\(\s*$)`)
	gmlStart    = regexp.MustCompile(`(?im)^\s*graph\s*\[`)
)

// Parse recognises the format of a topology file by its content and reads it.
// The draft's notes include those from decoding.
func Parse(f text.File) (*Draft, error) {
	if read := structuredReader(f); read != nil {
		return readStructured(f, read)
	}
	return readLinkTable(f)
}

// structuredReader returns the reader for f, or nil if f can only be a table.
func structuredReader(f text.File) func(*reader) {
	head := strings.TrimSpace(f.Text)
	head = head[:min(len(head), 1<<14)]
	switch {
	case strings.HasPrefix(head, "<"):
		return (*reader).xml
	case strings.HasPrefix(head, "{"), strings.HasPrefix(head, "["):
		return (*reader).nodeLink
	case sndlibStart.MatchString(head):
		return (*reader).sndlibNative
	case gmlStart.MatchString(head):
		return (*reader).gml
	}
	return nil
}

func readStructured(f text.File, read func(*reader)) (*Draft, error) {
	r := &reader{file: f, Draft: Draft{Notes: slices.Clone(f.Notes)}}
	if read(r); r.err != nil {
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
	case root.key == "network" && root.child("node", "layer", "physicaltopology", "demandset") != nil:
		r.net2Plan(root)
	default:
		r.fail(root.line, "this XML, whose root is %s, is not an SNDlib network, GraphML or Net2Plan", text.Quote(root.name))
	}
}
