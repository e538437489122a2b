package topology

import (
	"cmp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// bundle gathers the records that join the same two nodes.
type bundle struct {
	Link
	forward, backward               int
	lengthsDiffer, capacitiesDiffer bool
}

func (u *bundle) add(record formats.Link, forward bool) {
	if forward {
		u.forward++
	} else {
		u.backward++
	}
	switch {
	case record.Measured && !u.Measured:
		u.Km, u.Measured = record.Km, true
	case record.Measured && record.Km != u.Km:
		u.Km, u.lengthsDiffer = min(u.Km, record.Km), true
	}
	u.keepLeast(&u.Wavelengths, record.Wavelengths)
	u.keepLeast(&u.Fibres, record.Fibres)
}

func (u *bundle) keepLeast(kept *int, given int) {
	switch {
	case *kept == 0:
		*kept = given
	case given != 0 && given != *kept:
		*kept, u.capacitiesDiffer = min(*kept, given), true
	}
}

func (b *builder) addLinks() error {
	bundles := make(map[[2]int]*bundle)
	var loops []string
	for _, record := range b.draft.Links {
		from, to, err := b.ends("link", record.From, record.To, record.Line)
		if err != nil {
			return err
		}
		if record.Km < 0 || record.Km > formats.MaxKm {
			return b.file.Errorf(record.Line, "a link's length must be from 0 to %g km, not %g", formats.MaxKm, record.Km)
		}
		if from == to {
			loops = append(loops, b.Nodes[from].Name)
			continue
		}
		ends := [2]int{min(from, to), max(from, to)}
		if bundles[ends] == nil {
			if len(bundles) == formats.MaxLinks {
				return b.file.Errorf(record.Line, formats.TooManyLinks, formats.MaxLinks)
			}
			bundles[ends] = &bundle{Link: Link{A: ends[0], B: ends[1]}}
		}
		bundles[ends].add(record, from < to)
		b.draft.Revised = b.draft.Revised || record.Wavelengths > 0 || record.Fibres > 0
	}
	if len(bundles) == 0 && len(b.draft.Demands) > 0 {
		return b.file.Errorf(b.file.LastLine(), "the file (read as %s) has demands but no links; give it as demands=FILE beside a topology", b.Format)
	}
	if len(bundles) == 0 {
		return b.file.Errorf(b.file.LastLine(), "the file (read as %s) ends without a link between two different nodes", b.Format)
	}
	if len(loops) > 0 {
		b.Notes = notef(b.Notes, "dropped %s (at %s)", text.Count(len(loops), "self-loop"), some(loops))
	}
	b.mergeBundles(bundles)
	return nil
}

func (b *builder) mergeBundles(bundles map[[2]int]*bundle) {
	var twoWay, parallel, unequal, uneven int
	for _, u := range bundles {
		b.Links = append(b.Links, u.Link)
		if u.forward > 0 && u.backward > 0 {
			twoWay++
		}
		parallel += max(u.forward, u.backward) - 1
		if u.lengthsDiffer {
			unequal++
		}
		if u.capacitiesDiffer {
			uneven++
		}
	}
	slices.SortFunc(b.Links, func(x, y Link) int { return cmp.Or(x.A-y.A, x.B-y.B) })

	if twoWay > 0 {
		b.Notes = notef(b.Notes, "merged the two records of %s listed once per direction", text.Count(twoWay, "link"))
	}
	if oneWay := len(bundles) - twoWay; oneWay > 0 && b.draft.Directed {
		b.Notes = notef(b.Notes, "the file is directed, but every link has a fibre each way: added the reverse of %s", text.Count(oneWay, "one-way link"))
	}
	if parallel > 0 {
		b.Notes = notef(b.Notes, "merged %s; parallel links add no capacity", text.Count(parallel, "parallel link"))
	}
	if unequal > 0 {
		b.Notes = notef(b.Notes, "kept the shortest length for %s listed with different lengths", text.Count(unequal, "link"))
	}
	if uneven > 0 {
		b.Notes = notef(b.Notes, "kept the fewest wavelengths and fibres for %s listed with different numbers", text.Count(uneven, "link"))
	}
}
