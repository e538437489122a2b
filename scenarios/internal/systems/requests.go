package systems

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

func (k *elasticKeys) sizes() terms {
	if k.requestSlots.auto() {
		return k.bitRates
	}
	return k.requestSlots
}

func (k *elasticKeys) inPlaceOfFiles() results.Params { return k.asTyped }

func (k *elasticKeys) requests(p *Point) (r flexgrid.Requests, err error) {
	r = flexgrid.Requests{InSlots: !k.requestSlots.auto(), SlotWidth: k.slotWidth.get(), GuardSlots: k.guardSlots.get()}
	if err := k.fillSizes(p, &r); err != nil || r.InSlots {
		return r, err
	}
	if r.Formats != nil {
		return k.byFormats(p, r)
	}
	if k.modulations.namesFile() {
		file, err := k.modulations.read(p, &p.setup.files.modulations, flexgrid.ReadModulations)
		r.Modulations = file.Modulations
		k.asTyped = append(k.asTyped, k.modulations.typed(modulationTerms(r.Modulations)))
		return r, err
	}
	if r.Modulations, err = parseModulations(k.modulations.get()); err == nil {
		err = r.Check()
	}
	if err != nil {
		return r, p.refuse(err.Error()+"; allowed: "+k.modulations.Terms+", as in "+k.modulations.Default+", or a file", k.modulations)
	}
	return r, nil
}

func (k *elasticKeys) fillSizes(p *Point, r *flexgrid.Requests) (err error) {
	if k.sizes().namesFile() {
		file, err := k.bitRates.read(p, &p.setup.files.bitRates, flexgrid.ReadBitRates)
		r.Sizes, r.Formats = file.Sizes, file.Formats
		k.asTyped = append(k.asTyped, k.bitRates.typed(sizeTerms(r.Sizes)))
		return err
	}
	if r.Sizes, err = parseSizes(k.sizes().get()); err == nil {
		err = flexgrid.Requests{Sizes: r.Sizes, InSlots: r.InSlots, SlotWidth: 1, Modulations: []flexgrid.Modulation{{Bits: 1, ReachKm: 1}}}.Check()
	}
	if err != nil {
		return p.refuse(err.Error()+"; allowed: "+k.bitRates.Terms, k.sizes())
	}
	return nil
}

// byFormats completes requests whose file gives their widths outright.
func (k *elasticKeys) byFormats(p *Point, r flexgrid.Requests) (flexgrid.Requests, error) {
	if !k.modulations.usual() {
		return r, p.refuse("the file of bit rates has its own formats; leave out modulations, or give the rates alone", k.modulations, k.bitRates)
	}
	p.Warn("the file of bit rates gives each request's slots, any guard included, so modulations, slot_width and guard_slots play no part")
	r.SlotWidth, r.GuardSlots = k.slotWidth.Usual().Number, 0
	k.asTyped = append(k.asTyped, k.slotWidth.at(r.SlotWidth), k.guardSlots.at(0), k.modulations.typed(modulationTerms(impliedModulations(r))))
	return r, nil
}

// impliedModulations gives each reach the fewest bits per symbol that fit every
// rate into its slots. They state the table itself, if any modulations do.
func impliedModulations(r flexgrid.Requests) (implied []flexgrid.Modulation) {
	for _, reach := range r.Reaches() {
		m := flexgrid.Modulation{ReachKm: reach}
		for _, size := range r.Sizes {
			if width := r.Width(size.Value, reach); width > 0 {
				m.Bits = max(m.Bits, text.Tidy(size.Value/(r.SlotWidth*float64(width))))
			}
		}
		implied = append(implied, m)
	}
	return implied
}

func (t terms) namesFile() bool {
	_, name := t.File(*t.value)
	return name != ""
}

func (t terms) typed(terms string) results.Param {
	return results.Param{Key: t.Name, Value: results.Value{Text: terms}}
}

func (t terms) read(p *Point, cache *map[string]input[flexgrid.File], read func(io.Reader, string) (flexgrid.File, error)) (flexgrid.File, error) {
	return readOnce(p, cache, t, t.get(), func(path string) (found input[flexgrid.File], err error) {
		in, err := text.Open(path)
		if err != nil {
			return found, fmt.Errorf("%w; allowed: %s", err, t.Allowed())
		}
		defer in.Close()
		file, err := read(in, path)
		for _, note := range file.Notes {
			found.notes = append(found.notes, t.Name+": "+note)
		}
		found.value, found.sha256 = file, file.SHA256
		return found, err
	})
}

func plainNumber(x float64) string {
	return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x, 'f', -1, 64), "+"))
}

func sizeTerms(sizes []flexgrid.Size) string {
	weighted := slices.ContainsFunc(sizes, func(s flexgrid.Size) bool { return s.Weight != 1 })
	written := make([]string, len(sizes))
	for i, size := range sizes {
		if written[i] = plainNumber(size.Value); weighted {
			written[i] += ":" + plainNumber(size.Weight)
		}
	}
	return strings.Join(written, "+")
}

func modulationTerms(modulations []flexgrid.Modulation) string {
	written := make([]string, len(modulations))
	for i, m := range modulations {
		written[i] = plainNumber(m.Bits) + ":" + plainNumber(m.ReachKm)
	}
	return strings.Join(written, "+")
}

func parseSizes(typed string) (sizes []flexgrid.Size, err error) {
	const mostSizes = 10_000
	for term := range strings.SplitSeq(typed, "+") {
		values, weight, weighted := strings.Cut(term, ":")
		from, to, ranged := strings.Cut(values, "..")
		if !ranged {
			to = from
		}
		if !weighted {
			weight = "1"
		}
		least, leastErr := text.Number(from)
		most, mostErr := text.Number(to)
		each, weightErr := text.Number(weight)
		switch err := cmp.Or(leastErr, mostErr, weightErr); {
		case err != nil:
			return nil, err
		case ranged && (least != math.Trunc(least) || most != math.Trunc(most) || most < least):
			return nil, fmt.Errorf("the range %s must rise from one whole number to another", text.Quote(values))
		case most-least+float64(len(sizes)) >= mostSizes:
			return nil, fmt.Errorf("there are more than %d sizes", mostSizes)
		}
		for step := 0; step <= int(most-least) && each != 0; step++ {
			sizes = append(sizes, flexgrid.Size{Value: least + float64(step), Weight: each})
		}
	}
	return sizes, nil
}

func parseModulations(typed string) (modulations []flexgrid.Modulation, err error) {
	for term := range strings.SplitSeq(typed, "+") {
		bits, reach, found := strings.Cut(term, ":")
		m := flexgrid.Modulation{ReachKm: math.Inf(1)}
		if !found {
			return nil, fmt.Errorf("%s has no reach", text.Quote(term))
		}
		if m.Bits, err = text.Number(bits); err == nil && text.Fold(reach) != "inf" {
			m.ReachKm, err = text.Number(reach)
		}
		if err != nil {
			return nil, err
		}
		modulations = append(modulations, m)
	}
	return modulations, nil
}
