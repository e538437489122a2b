package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

type topologySummary struct {
	Format      int             `json:"format"`
	Name        string          `json:"name"`
	ReadAs      string          `json:"read_as"`
	Nodes       int             `json:"nodes"`
	Links       int             `json:"links"`
	Components  int             `json:"components"`
	Demands     int             `json:"demands"`
	TotalKm     *float64        `json:"total_km"` // of the links whose length is known; nil if none is
	Pairs       int             `json:"pairs"`
	TotalDemand float64         `json:"total_demand"`
	Notes       []string        `json:"notes"`
	LinkList    []linkSummary   `json:"link_list"`
	DemandList  []demandSummary `json:"demand_list,omitempty"` // only for demands that were asked for
}

type linkSummary struct {
	A  string   `json:"a"`
	B  string   `json:"b"`
	Km *float64 `json:"km"` // nil if unknown

	Wavelengths int `json:"wavelengths,omitempty"`
	Fibres      int `json:"fibres,omitempty"`
}

type demandSummary struct {
	Source string  `json:"source"`
	Target string  `json:"target"`
	Value  float64 `json:"value"`
}

func (a *app) topologyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "topology FILE [DEMANDS] [key=value ...]", Short: "Show what is read from a topology file and a demand file", Args: cobra.MinimumNArgs(1),
		Long: `Show what is read from a topology file and a demand file.

The keys are those of a scenario: demands, node_weights, topology_as and demands_as.
The last two say what a file is and which columns to use, in terms joined by +:

  list | matrix | neighbours     the shape of a table
  source:COL  target:COL         the two nodes, by a column's name or number
  km:COL | m:COL | miles:COL     a link's length, or km:none
  wavelengths:COL  fibres:COL    a link's capacity, or none
  value:COL                      a demand's size
  unit:km|m|miles  no_link:999   for a matrix
  sheet:NAME  from_line:N        where the table is`,
		Example: "  lambdaloss topology nobel-us.xml\n  lambdaloss topology links.csv demands=traffic.xlsx\n" +
			"  lambdaloss topology spans.txt topology_as=source:4+target:5+miles:6",
		RunE: func(_ *cobra.Command, args []string) error {
			s, err := summarizeTopology(args[0], args[1:])
			if err != nil {
				return err
			}
			err = a.printTopology(s)
			for _, note := range s.Notes {
				a.note("note: " + note)
			}
			return err
		},
	}
	a.formatFlag(cmd)
	return cmd
}

func summarizeTopology(path string, args []string) (topologySummary, error) {
	n, traffic, otherDemands, err := scenarios.ReadNetwork(path, args)
	if err != nil {
		return topologySummary{}, err
	}
	s := topologySummary{
		Format: 1, Name: n.Name, ReadAs: n.Format, Nodes: len(n.Nodes), Links: len(n.Links), Components: n.Components(),
		Demands: traffic.Records, Pairs: len(traffic.Demands), Notes: append(append([]string{}, n.Notes...), traffic.Notes...),
	}
	totalKm := 0.0
	for _, link := range n.Links {
		l := linkSummary{A: n.Nodes[link.A].Name, B: n.Nodes[link.B].Name, Wavelengths: link.Wavelengths, Fibres: link.Fibres}
		if link.Measured {
			l.Km, s.TotalKm = &link.Km, &totalKm
			totalKm += link.Km
		}
		s.LinkList = append(s.LinkList, l)
	}
	for _, d := range traffic.Demands {
		if s.TotalDemand += d.Weight; otherDemands {
			s.DemandList = append(s.DemandList, demandSummary{n.Nodes[d.From].Name, n.Nodes[d.To].Name, d.Weight})
		}
	}
	totalKm, s.TotalDemand = text.Tidy(totalKm), text.Tidy(s.TotalDemand)
	return s, nil
}

func (a *app) printTopology(s topologySummary) error {
	switch a.format {
	case "json":
		encoder := json.NewEncoder(a.stdout)
		encoder.SetIndent("", " ")
		return encoder.Encode(s)
	case "csv":
		rows := s.linkRows()
		if s.DemandList != nil {
			rows = s.demandRows()
		}
		for _, row := range rows {
			row[0], row[1] = layout.Inert(row[0]), layout.Inert(row[1])
		}
		return csv.NewWriter(a.stdout).WriteAll(rows)
	}
	fmt.Fprintf(a.stdout, "%s (%s)\nnodes: %d   links: %d   components: %d   demands: %d\n", s.Name, s.ReadAs, s.Nodes, s.Links, s.Components, s.Demands)
	if s.TotalKm != nil {
		fmt.Fprintf(a.stdout, "total length: %s km\n", text.Float(*s.TotalKm, 'g', 10))
	}
	if s.Pairs > 0 {
		fmt.Fprintf(a.stdout, "total demand: %s over %s\n", text.Float(s.TotalDemand, 'g', 10), text.Count(s.Pairs, "ordered pair"))
	}
	tables := "\n" + layout.Columns(s.linkRows())
	if s.DemandList != nil {
		tables += "\n" + layout.Columns(s.demandRows())
	}
	_, err := fmt.Fprint(a.stdout, tables)
	return err
}

func (s topologySummary) linkRows() [][]string {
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
	return rows
}

func (s topologySummary) demandRows() [][]string {
	rows := [][]string{{"source", "target", "value"}}
	for _, d := range s.DemandList {
		rows = append(rows, []string{d.Source, d.Target, text.Float(d.Value, 'g', 10)})
	}
	return rows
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
