package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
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

	Wavelengths int `json:"wavelengths,omitempty"`
	Fibres      int `json:"fibres,omitempty"`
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
				s.LinkList = append(s.LinkList, linkSummary{A: n.Nodes[link.A].Name, B: n.Nodes[link.B].Name, Wavelengths: link.Wavelengths, Fibres: link.Fibres})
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
	addColumn(rows, "wavelengths", func(i int) int { return s.LinkList[i].Wavelengths })
	addColumn(rows, "fibres", func(i int) int { return s.LinkList[i].Fibres })
	if a.format == "csv" {
		for _, row := range rows {
			row[0], row[1] = layout.Inert(row[0]), layout.Inert(row[1])
		}
		return csv.NewWriter(a.stdout).WriteAll(rows)
	}
	fmt.Fprintf(a.stdout, "%s (%s)\nnodes: %d   links: %d   components: %d   demands: %d\n\n", s.Name, s.ReadAs, s.Nodes, s.Links, s.Components, s.Demands)
	w := tabwriter.NewWriter(a.stdout, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	return w.Flush()
}

// addColumn adds a column of counts under the header, unless all are unknown.
func addColumn(rows [][]string, name string, count func(link int) int) {
	cells := make([]string, len(rows))
	for i := range rows[1:] {
		if n := count(i); n > 0 {
			cells[0], cells[i+1] = name, strconv.Itoa(n)
		}
	}
	if slices.Contains(cells, name) {
		for i := range rows {
			rows[i] = append(rows[i], cells[i])
		}
	}
}
