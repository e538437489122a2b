package topology_test

import (
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/topology"
)

func ExampleLoad() {
	n, err := topology.Load("nsfnet")
	if err != nil {
		log.Fatal(err)
	}
	first := n.Links[0]
	fmt.Println(len(n.Nodes), "nodes,", len(n.Links), "links")
	fmt.Println(n.Nodes[first.A].Name, "to", n.Nodes[first.B].Name, "is", first.Km, "km")
	// Output:
	// 14 nodes, 21 links
	// Ann-Arbor to Ithaca is 800 km
}

func ExampleLoad_file() {
	n, err := topology.Load("testdata/square.json")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.Format, "with", n.DemandRecords, "demands")
	for _, note := range n.Notes {
		fmt.Println("note:", note)
	}
	// Output:
	// node-link JSON with 2 demands
	// note: every demand is listed in one direction only, so each was mirrored to run both ways
}

func ExampleNetwork_ReadDemands() {
	n, err := topology.Load("testdata/square.csv")
	if err != nil {
		log.Fatal(err)
	}
	traffic, err := n.ReadDemands("testdata/demands.csv")
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range traffic.Demands {
		fmt.Println(n.Nodes[d.From].Name, n.Nodes[d.To].Name, d.Weight)
	}
	// Output:
	// Genève Köln 1.5
	// Köln Genève 1.5
	// Paris Zürich 3
	// Zürich Paris 3
}
