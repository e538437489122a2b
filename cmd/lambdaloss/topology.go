package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/topology"
)

type topologySummary struct {
	Format     int           `json:"format"`
	Name       string        `json:"name"`
	ReadAs     string        `json:"read_as"`
	Nodes      int           `json:"nodes"`
	Links      int           `json:"links"`
	Components int           `json:"components"`
	Demands    int           `json:"demands"`
	Notes      []string      `json:"notes"`
	LinkList   []linkSummary `json:"link_list"`
}

type linkSummary struct {
	A  string   `json:"a"`
	B  string   `json:"b"`
	Km *float64 `json:"km"` // nil if unknown
}

func (a *app) topologyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "topology FILE", Short: "Show what is read from a topology file", Args: cobra.ExactArgs(1),
		Example: "  lambdaloss topology nobel-us.xml\n  lambdaloss topology torus:4x4",
		RunE: func(_ *cobra.Command, args []string) error {
			n, err := topology.Load(args[0])
			if err != nil {
				return badInput(err)
			}
			s := topologySummary{1, n.Name, n.Format, len(n.Nodes), len(n.Links), n.Components(), n.DemandRecords, append([]string{}, n.Notes...), nil}
			for _, link := range n.Links {
				s.LinkList = append(s.LinkList, linkSummary{A: n.Nodes[link.A].Name, B: n.Nodes[link.B].Name})
				if link.Measured {
					s.LinkList[len(s.LinkList)-1].Km = &link.Km
				}
			}
			err = a.printTopology(s)
			for _, note := range n.Notes {
				a.note("note: " + note)
			}
			return err
		},
	}
	a.formatFlag(cmd)
	return cmd
}

func (a *app) printTopology(s topologySummary) error {
	if a.format == "json" {
		encoder := json.NewEncoder(a.stdout)
		encoder.SetIndent("", " ")
		return encoder.Encode(s)
	}
	rows := [][]string{{"a", "b", "km"}}
	for _, link := range s.LinkList {
		km := ""
		if link.Km != nil {
			km = strconv.FormatFloat(*link.Km, 'g', 6, 64)
		}
		rows = append(rows, []string{link.A, link.B, km})
	}
	if a.format == "csv" {
		for _, row := range rows {
			row[0], row[1] = layout.Inert(row[0]), layout.Inert(row[1])
		}
		return csv.NewWriter(a.stdout).WriteAll(rows)
	}
	fmt.Fprintf(a.stdout, "%s (%s)\nnodes: %d   links: %d   components: %d   demands: %d\n\n", s.Name, s.ReadAs, s.Nodes, s.Links, s.Components, s.Demands)
	w := tabwriter.NewWriter(a.stdout, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		fmt.Fprintf(w, "%s\t%s\t%s\n", row[0], row[1], row[2])
	}
	return w.Flush()
}
