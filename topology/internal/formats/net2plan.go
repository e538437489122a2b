package formats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// net2Plan reads an .n2p file. The first version of the format keeps everything
// in physicalTopology and demandSet, and numbers nodes by position. Later ones
// give ids and keep links and demands in layers.
func (r *reader) net2Plan(root *element) {
	r.Format, r.Name, r.Directed = "Net2Plan", root.text("name"), true
	physical := root.child("physicaltopology")
	layer := r.opticalLayer(root.all("layer"))

	helpers := make(map[string]bool)
	for i, e := range cmp.Or(physical, root).all("node") {
		node := Node{ID: e.text("id"), Label: e.text("name"), Line: e.line}
		if physical != nil || node.ID == "" {
			node.ID = strconv.Itoa(i)
		}
		if isAnycastHelper(e) {
			helpers[node.ID] = true
			continue
		}
		r.place(&node, e.field("xcoord"), e.field("ycoord"))
		r.Nodes = append(r.Nodes, node)
	}

	failed, links := 0, cmp.Or(layer, physical, root).all("link")
	for _, e := range links {
		r.link(e, []string{"originnodeid"}, []string{"destinationnodeid"}, lengthKeys)
		if e.field("isup").markRead() != nil && e.text("isup") == "false" {
			failed++
		}
	}
	if failed > 0 {
		r.note("links marked as failed were read as working: %d", failed)
	}

	for _, e := range slices.Concat(cmp.Or(layer, root).all("demand"), root.child("demandset").all("demandentry")) {
		r.demand(e, []string{"ingressnodeid"}, []string{"egressnodeid"}, []string{"offeredtraffic", "offeredtrafficinerlangs"})
	}
	if multicast := len(layer.all("multicastdemand")); multicast > 0 {
		r.note("multicast demands were left out: %d", multicast)
	}
	r.noteUnused(&element{children: links})
	r.dropHelpers(helpers)
	r.Numbered = len(r.Links) == 0
}

// isAnycastHelper recognises the two nodes that Net2Plan's NIW library adds to a network.
func isAnycastHelper(node *element) bool {
	name := key(node.text("name"))
	return name == "anycastorigin" || name == "anycastdestination" ||
		slices.ContainsFunc(node.all("tag"), func(tag *element) bool { return strings.Contains(tag.text("value"), "TAGNODE_INDICATIONVIRTUAL") })
}

func (r *reader) dropHelpers(helpers map[string]bool) {
	if len(helpers) == 0 {
		return
	}
	r.Revised = true
	records := len(r.Links) + len(r.Demands)
	r.Links = slices.DeleteFunc(r.Links, func(l Link) bool { return helpers[l.From] || helpers[l.To] })
	r.Demands = slices.DeleteFunc(r.Demands, func(d Demand) bool { return helpers[d.From] || helpers[d.To] })
	r.note("left out Net2Plan's %s, with %d links and demands", text.Count(len(helpers), "ANYCAST helper node"), records-len(r.Links)-len(r.Demands))
}

// opticalLayer picks, of the layers that have links, the one named WDM, else
// the default layer, else the first.
func (r *reader) opticalLayer(layers []*element) *element {
	if len(layers) == 0 {
		return nil
	}
	rank := func(layer *element) int {
		switch {
		case layer.child("link") == nil:
			return 0
		case strings.Contains(key(layer.text("name")), "wdm"):
			return 3
		case layer.text("isdefaultlayer") == "true":
			return 2
		}
		return 1
	}
	best := slices.MaxFunc(layers, func(a, b *element) int { return rank(a) - rank(b) })
	if len(layers) > 1 {
		r.note("of the file's %d layers, only %s was read", len(layers), text.Quote(cmp.Or(best.text("name"), best.text("id"))))
	}
	return best
}
