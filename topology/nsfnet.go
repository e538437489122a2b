package topology

import "github.com/lambdaloss/lambdaloss/topology/internal/formats"

// nsfnet returns the 14-node, 21-link NSFNET. Node order, positions and lengths
// are those of Net2Plan's NSFNET (Pablo Pavón Mariño, BSD-2-Clause).
func nsfnet() *formats.Draft {
	city := func(name string, longitude, latitude float64) formats.Node {
		return formats.Node{ID: name, X: longitude, Y: latitude, Placed: true}
	}
	link := func(a, b string, km float64) formats.Link {
		return formats.Link{From: a, To: b, Km: km, Measured: true}
	}
	return &formats.Draft{
		Name:   "nsfnet",
		Format: builtinFormat,
		Nodes: []formats.Node{
			city("Seattle", -122.29, 47.66),
			city("Palo-Alto", -122.16, 37.44),
			city("San-Diego", -117.24, 32.89),
			city("Salt-Lake-City", -111.84, 40.77),
			city("Boulder", -105.27, 39.98),
			city("Houston", -95.36, 29.76),
			city("Lincoln", -96.70, 40.82),
			city("Urbana-Champaign", -88.23, 40.11),
			city("Pittsburgh", -80.00, 40.44),
			city("Atlanta", -84.38, 33.75),
			city("Ann-Arbor", -83.71, 42.29),
			city("Ithaca", -76.48, 42.44),
			city("Princeton", -74.65, 40.35),
			city("College-Park", -76.94, 38.99),
		},
		Links: []formats.Link{
			link("Seattle", "Palo-Alto", 1100),
			link("Seattle", "San-Diego", 1600),
			link("Seattle", "Urbana-Champaign", 2800),
			link("Palo-Alto", "San-Diego", 600),
			link("Palo-Alto", "Salt-Lake-City", 1000),
			link("San-Diego", "Houston", 2000),
			link("Salt-Lake-City", "Boulder", 600),
			link("Salt-Lake-City", "Ann-Arbor", 2400),
			link("Boulder", "Houston", 1100),
			link("Boulder", "Lincoln", 800),
			link("Houston", "Atlanta", 1200),
			link("Houston", "College-Park", 2000),
			link("Lincoln", "Urbana-Champaign", 700),
			link("Urbana-Champaign", "Pittsburgh", 700),
			link("Pittsburgh", "Atlanta", 900),
			link("Pittsburgh", "Ithaca", 500),
			link("Pittsburgh", "Princeton", 500),
			link("Ann-Arbor", "Ithaca", 800),
			link("Ann-Arbor", "Princeton", 800),
			link("Ithaca", "College-Park", 300),
			link("Princeton", "College-Park", 300),
		},
	}
}
