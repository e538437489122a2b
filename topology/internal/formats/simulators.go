package formats

import "cmp"

// physicalTopology reads the XML of WDMSim and of its descendants FlexGridSim and
// ONS. A link's weight is its length, unless it has a distance.
func (r *reader) physicalTopology(root *element) {
	physical := cmp.Or(root.child("physicaltopology"), root)
	links := physical.child("links")
	r.Format, r.Name, r.Directed = "WDMSim XML", physical.text("name"), true
	switch root.key {
	case "flexgridsim":
		r.Format = "FlexGridSim XML"
	case "ons", "eonsim":
		r.Format = "ONS XML"
	}
	if shared := cmp.Or(links.field(wavelengthKeys...), physical.field(wavelengthKeys...)); shared != nil {
		for _, link := range links.all("link") {
			link.inherit(shared, wavelengthKeys...)
		}
	}
	r.shareCapacity(links, physical)
	r.graph(physical.child("nodes").all("node"), links.all("link"))
	r.noteUnused(root)
}
