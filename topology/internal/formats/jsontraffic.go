package formats

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

var (
	trafficName = wholly(`.*(?:demand|traffic|request|service|flow).*`)

	arrivalKeys     = []string{"arrivalrate", "lambda"}
	serviceRateKeys = []string{"holdrate", "servicerate", "departurerate", "mu"}
	holdingTimeKeys = []string{"holdingtime", "holdtime", "meanholdingtime", "duration", "meanduration", "servicetime"}
)

// isOffer recognises the members by which SNetS and GNPy offer traffic.
func isOffer(e *element) bool { return e.key == arrivalKeys[0] || e.key == "pathbandwidth" }

// jsonTraffic reads a list of demands, or a matrix of them keyed by node. It returns what holds them, or nil.
func (r *reader) jsonTraffic(top *element) *element {
	isTraffic := func(e *element) bool {
		named := trafficName.MatchString(localKey(e.name))
		if e.isList() {
			if e.children[0].isList() {
				return named && !isSquare(e) && all(e.children, func(record *element) bool { return len(record.children) == 3 })
			}
			return isLinkRecord(e.children[0]) && (named || e.has(isOffer) || r.role.is(demandsRole) && r.Format == "" && !slices.Contains(linkListKeys, e.key))
		}
		isRow := func(row *element) bool {
			return len(row.children) > 0 && !row.isList() && all(row.children, func(cell *element) bool { return len(cell.children) == 0 && isMatrixCell(cell.value) })
		}
		return len(e.children) > 0 && all(e.children, isRow) && (named || e == top && r.role.is(demandsRole))
	}
	demands := r.only(top, "list of demands", isTraffic)
	if demands == nil {
		return nil
	}
	r.Format, r.Directed, r.Numbered = cmp.Or(r.Format, "JSON traffic"), true, r.Format == ""
	r.jsonDemands(demands)
	demands.read = !demands.isList() // records may have more to note
	if !r.role.is(demandsRole) {
		r.fail(demands.line, "this JSON has demands but no links; give it as demands=FILE beside a topology")
	}
	return demands
}

// jsonDemands reads {"from": {"to": value}} or a list of records.
func (r *reader) jsonDemands(demands *element) {
	if isSquare(demands) {
		demands.read = false // it is left to jsonMatrix, or to a note
		return
	}
	var offers offers
	for _, from := range demands.items() {
		if from.name == "" {
			if unit, first := from.text("unit", "units"), demands.children[0].text("unit", "units"); key(unit) != key(first) {
				r.fail(from.line, "this demand is in %s, and the first in %s; give all in one unit", text.Quote(unit), text.Quote(first))
			}
			r.nameParts(from)
			r.demandRecord(from, &offers)
			continue
		}
		if from.value != "" {
			r.fail(from.line, `demands must have the form {"source": {"target": value}}`)
		}
		for _, to := range from.children {
			if r.Format != "JSON traffic" || !isMissing(to.value) {
				r.Demands = append(r.Demands, Demand{From: from.name, To: to.name, Value: r.number(to), Line: to.line})
			}
		}
	}
	offers.note(&r.Draft)
}

func (r *reader) demandRecord(e *element, offers *offers) {
	d := Demand{From: r.end(e, r.layout.Source, sourceKeys), To: r.end(e, r.layout.Target, targetKeys), Line: e.line}
	arrivals, bandwidth := e.field(arrivalKeys...), e.child("pathconstraints").child("tebandwidth").field("pathbandwidth")
	switch {
	case r.layout.Value != "":
		d.Value = r.number(cmp.Or(r.attribute(e, r.layout.Value, nil), &element{name: r.layout.Value, line: e.line}))
	case arrivals != nil:
		d.Value = r.erlangs(e, arrivals.markRead())
		r.RevisedAgain = true
		offers.add(d.Value, r.gbps(e.field("bitrate", "bandwidth").markRead()))
	case bandwidth != nil:
		d.Value = r.number(bandwidth.markRead()) / bitsPerGigabit
		r.noteOnce("each request's path_bandwidth, in Gb/s, was read as the weight of its pair; bit_rates sets the sizes of the requests")
	case e.child("pathconstraints") != nil:
		r.fail(e.line, "this GNPy request has no path_bandwidth, which is its weight")
	default:
		d.Value = r.number(r.demandValue(e))
	}
	r.records = append(r.records, e)
	if d.BothWays = e.field("bidirectional").markRead() != nil && e.text("bidirectional") == "true"; d.BothWays {
		r.noteOnce("a bidirectional request counts in both directions")
		r.RevisedAgain = true
	}
	r.Demands = append(r.Demands, d)
}

// demandValue returns the member that is named as a demand, or else the only number that can be one.
func (r *reader) demandValue(e *element) *element {
	if named := e.field(demandKeys...); named != nil {
		return named.markRead()
	}
	numbers := numericAttributes([]*element{e})
	if len(numbers) != 1 || isLengthName(numbers[0]) {
		r.fail(e.line, "this entry has no value; name it value, or say %s", demandsRole.say("value:NAME"))
		return &element{}
	}
	r.noteOnce(text.Quote(numbers[0]) + " was read as the demand")
	return e.field(key(numbers[0])).markRead()
}

func (r *reader) erlangs(generator, arrivals *element) float64 {
	if holding := generator.field(holdingTimeKeys...).markRead(); holding != nil {
		return r.number(arrivals) * r.number(holding)
	}
	service := generator.field(serviceRateKeys...).markRead()
	if service == nil {
		r.noteOnce("a generator without a holding time or rate was given one of 1")
		return r.number(arrivals)
	}
	if r.number(service) <= 0 {
		r.fail(service.line, "%s must be above 0", text.Quote(service.name))
	}
	return r.number(arrivals) / r.number(service)
}

const bitsPerGigabit = 1e9

// gbps reads a rate in b/s or in Gb/s, which lie too far apart to be mistaken. It returns 0 for none.
func (r *reader) gbps(rate *element) float64 {
	if rate == nil {
		return 0
	}
	return inGbps(r.number(rate))
}

func inGbps(rate float64) float64 {
	if rate >= 1e6 {
		return rate / bitsPerGigabit
	}
	return rate
}

// offers sums the erlangs of generators by their bit rate.
type offers struct{ byRate map[float64]float64 }

func (o *offers) add(erlangs, gbps float64) {
	if o.byRate == nil {
		o.byRate = make(map[float64]float64)
	}
	o.byRate[gbps] += erlangs
}

// note gives the keys that complete the generators' traffic, of which demands keep only the pairs' shares.
func (o *offers) note(d *Draft) {
	if o.byRate == nil {
		return
	}
	write := func(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }
	total, terms := 0.0, []string(nil)
	for _, rate := range slices.Sorted(maps.Keys(o.byRate)) {
		total, terms = total+o.byRate[rate], append(terms, write(rate)+":"+write(o.byRate[rate]))
	}
	keys := "erlangs=" + write(total)
	if _, unsized := o.byRate[0]; !unsized {
		keys += " bit_rates=" + strings.Join(abridged(terms), "+")
	}
	d.note("the generators' erlangs were read as the weights of their pairs; for the file's own load, with one mix of rates for all pairs, set %s", keys)
}
