package topology

import (
	"cmp"
	"io"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// Traffic is the content of a demand file.
type Traffic struct {
	Demands  []Demand // sorted by From, then To; never empty
	SHA256   string   // of the file
	Records  int      // non-zero demands as the file lists them
	Revision int      // as for a [Network]
	Notes    []string // what was merged, dropped or assumed
}

// ReadDemands reads demands between the nodes of n, and leaves n as it is. The
// file is a matrix with or without names, has rows of source, target and
// value, or is a topology file with demands. A matrix without names follows the
// order in which n's own file lists the nodes.
func (n *Network) ReadDemands(path string) (Traffic, error) { return n.ReadDemandsAs(path, Layout{}) }

// ReadDemandsAs is like [Network.ReadDemands], for a file that is laid out as the caller says.
func (n *Network) ReadDemandsAs(path string, layout Layout) (Traffic, error) {
	if err := layout.checkForDemands(); err != nil {
		return Traffic{}, err
	}
	file, err := text.ReadAny(path, formats.MaxFileSize)
	if err != nil {
		return Traffic{}, err
	}
	return n.parseDemands(file, layout)
}

// ReadDemandsFrom is like [Network.ReadDemandsAs], for the content of a file. Errors call it by the name.
func (n *Network) ReadDemandsFrom(r io.Reader, name string, layout Layout) (Traffic, error) {
	if err := layout.checkForDemands(); err != nil {
		return Traffic{}, err
	}
	file, err := text.ReadAnyFrom(r, name, formats.MaxFileSize)
	if err != nil {
		return Traffic{}, err
	}
	return n.parseDemands(file, layout)
}

func (n *Network) parseDemands(file text.File, layout Layout) (Traffic, error) {
	nodes := newDirectory(n)
	draft, err := formats.ParseDemands(file, formats.Layout(layout), nodes.roster())
	if err != nil {
		return Traffic{}, err
	}
	index, notes, err := nodes.resolve(file, draft)
	if err != nil {
		return Traffic{}, err
	}
	rules := demandRules{file: file, directed: draft.Directed, notes: slices.Concat(draft.Notes, notes)}
	for _, record := range draft.Demands {
		if err := rules.add(index[record.From], index[record.To], record); err != nil {
			return Traffic{}, err
		}
	}
	demands := rules.merged()
	if len(demands) == 0 {
		return Traffic{}, file.Errorf(file.LastLine(), "the file ends without a demand above zero between two different nodes")
	}
	return Traffic{Demands: demands, Records: rules.nonZero, SHA256: file.SHA256, Revision: revision(draft), Notes: rules.notes}, nil
}

// WithoutDemands returns a copy of n for use with other traffic than its own. It
// has no demands, nor the notes on how they were read.
func (n *Network) WithoutDemands() *Network {
	bare := *n
	if n.Demands != nil {
		kept := slices.DeleteFunc(slices.Clone(n.Notes), func(note string) bool { return slices.Contains(n.demandNotes, note) })
		bare.Notes = notef(kept, "the topology file's own demands are not used")
	}
	bare.Demands, bare.DemandRecords, bare.demandNotes = nil, 0, nil
	return &bare
}

func (b *builder) addDemands() error {
	rules := demandRules{file: b.file, directed: b.draft.Directed}
	for _, record := range b.draft.Demands {
		from, to, err := b.ends("demand", record.From, record.To, record.Line)
		if err != nil {
			return err
		}
		if err := rules.add(from, to, record); err != nil {
			return err
		}
	}
	b.Demands = rules.merged()
	b.DemandRecords, b.demandNotes, b.Notes = rules.nonZero, rules.notes, append(b.Notes, rules.notes...)
	if b.Demands == nil && len(b.draft.Demands) > 0 {
		b.Notes = notef(b.Notes, "none of the file's demands carries traffic, so the network has no demands of its own")
	}
	return nil
}

// Bounds that keep sums and ratios of demands finite and above zero.
const minDemand, maxDemand = 1e-100, 1e100

// demandRules turns demand records into one demand for each ordered pair.
type demandRules struct {
	file     text.File
	directed bool // one-way demands are meant as such

	records        []Demand
	nonZero, loops int
	notes          []string
}

func (r *demandRules) add(from, to int, record formats.Demand) error {
	switch value := record.Value; {
	case value == 0:
		return nil
	case value < 0:
		return r.file.Errorf(record.Line, "a demand cannot be negative, as %g is", value)
	case value < minDemand || value > maxDemand:
		return r.file.Errorf(record.Line, "a demand must be 0 or from %g to %g, not %g", minDemand, maxDemand, value)
	case from == to:
		r.loops++
	default:
		if r.records = append(r.records, Demand{from, to, value}); record.BothWays {
			r.records = append(r.records, Demand{to, from, value})
		}
	}
	r.nonZero++
	return nil
}

func byPair(a, b Demand) int { return cmp.Or(a.From-b.From, a.To-b.To) }

func (r *demandRules) merged() []Demand {
	if r.loops > 0 {
		r.notes = notef(r.notes, "dropped %s from a node to itself", text.Count(r.loops, "demand"))
	}
	// Sorting by weight too makes each sum independent of the file's order.
	slices.SortFunc(r.records, func(a, b Demand) int { return cmp.Or(byPair(a, b), cmp.Compare(a.Weight, b.Weight)) })
	demands := r.records[:0]
	for _, d := range r.records {
		if last := len(demands) - 1; last >= 0 && byPair(demands[last], d) == 0 {
			demands[last].Weight += d.Weight
		} else {
			demands = append(demands, d)
		}
	}
	if repeats := len(r.records) - len(demands); repeats > 0 {
		r.notes = notef(r.notes, "added %s to an earlier one for the same pair", text.Count(repeats, "demand"))
	}
	return r.mirrored(demands)
}

// mirrored adds the reverse of every demand if an undirected file lists no pair
// both ways: such a file describes two-way traffic.
func (r *demandRules) mirrored(demands []Demand) []Demand {
	oneWay := 0
	for _, d := range demands {
		if _, found := slices.BinarySearchFunc(demands, Demand{From: d.To, To: d.From}, byPair); !found {
			oneWay++
		}
	}
	switch {
	case oneWay == 0:
	case oneWay < len(demands) || r.directed:
		r.notes = notef(r.notes, "kept %s listed in one direction only; the reverse direction has no traffic", text.Count(oneWay, "demand"))
	default:
		for _, d := range demands {
			demands = append(demands, Demand{d.To, d.From, d.Weight})
		}
		slices.SortFunc(demands, byPair)
		r.notes = notef(r.notes, "every demand is listed in one direction only, so each was mirrored to run both ways")
	}
	return demands
}
