package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// The most that a file may give a link. A system may take fewer.
const maxWavelengths, maxFibres = 100_000, 10_000

const tooManyFibres = "a link's fibres, cores and modes come to %d, and the limit is %d"

// count reads how many wavelengths or fibres a link has: 0 if the file does not say.
func count(name, value string, most int) (int, error) {
	if isMissing(value) {
		return 0, nil
	}
	x, err := text.Number(value)
	if err != nil || x != math.Trunc(x) || x < 1 || x > float64(most) {
		return 0, fmt.Errorf("a link's %s must be a whole number from 1 to %d, not %s", name, most, text.Quote(value))
	}
	return int(x), nil
}

// setCapacity reads the link's counts, any of which may be empty. Cores and modes are parallel fibres.
func (l *Link) setCapacity(wavelengths string, fibresCoresModes ...string) (err error) {
	if l.Wavelengths, err = count("wavelengths or slots", wavelengths, maxWavelengths); err != nil {
		return err
	}
	for i, value := range fibresCoresModes {
		n, err := count([]string{"fibres", "cores", "modes"}[i], value, maxFibres)
		if err != nil {
			return err
		}
		if n > 1 || n == 1 && i == 0 {
			l.Fibres = max(l.Fibres, 1) * n
		}
	}
	if l.Fibres > maxFibres {
		return fmt.Errorf(tooManyFibres, l.Fibres, maxFibres)
	}
	return nil
}

func (d *Draft) noteCores(l Link) {
	if l.Fibres > 1 {
		d.noteOnce("cores and modes were read as parallel fibres: there is no crosstalk, and a connection may change core at a node")
		d.RevisedAgain = true
	}
}

// spectra sums up a listing of slots by band, fibre, core or mode.
type spectra struct {
	slots, count   int // the fewest slots of any, and how many lie side by side
	uneven, banded bool
}

// listedSpectra reads a number of slots, a list of such spectra side by side, a
// record that has them, or bands by name. It returns no count for anything else,
// such as a list of the slots' own numbers or states.
func listedSpectra(e *element) (s spectra) {
	if inner := e.child(wavelengthKeys...); inner != nil {
		return listedSpectra(inner)
	}
	if len(e.children) == 0 {
		if n, ok := whole(e.value); ok && n > 1 {
			return spectra{slots: n, count: 1}
		}
		return spectra{}
	}
	for i, c := range e.children {
		switch part := listedSpectra(c); {
		case part.count == 0, !e.isList() && !bandName.MatchString(c.key):
			return spectra{}
		case i == 0:
			s = part
		case e.isList() && c.field("band") == nil:
			s = spectra{min(s.slots, part.slots), s.count + part.count, s.uneven || part.uneven || s.slots != part.slots, s.banded || part.banded}
		default:
			s = spectra{s.slots + part.slots, min(s.count, part.count), s.uneven || part.uneven || s.count != part.count, true}
		}
	}
	return s
}

var bandName = wholly(`(?:band)?[oesclu](?:band)?`)

// capacity gives a link its own counts, or else those of the whole graph.
func (r *reader) capacity(link *Link, e *element) {
	var values [4]string // wavelengths, fibres, cores and modes
	var listed spectra
	var parallel bool
	for i, keys := range [4][]string{wavelengthKeys, fibreKeys, coreKeys, modeKeys} {
		given := r.layout.Fibres
		if i == 0 {
			given = r.layout.Wavelengths
		} else if i > 1 && given != "" {
			break
		}
		field := r.capacityField(e, given, keys)
		if field == nil {
			continue
		}
		values[i] = field.value
		switch s := listedSpectra(field); {
		case values[i] != "" && (i < 2 || !isName(values[i])):
		case s.count > 0 && values[i] == "" && (i == 0 && !numbersChannels(field) || field.has(givesSlots)):
			listed, values[i] = s, ""
		case i > 0 && field.isList():
			values[i] = strconv.Itoa(len(field.children))
		default:
			values[i] = ""
			continue
		}
		field.read, parallel = true, parallel || i > 1 && values[i] != "1" || len(field.children) > 0
		r.RevisedAgain = r.RevisedAgain || field.lifted && !field.inherited && i < 2 || len(field.children) > 0
	}
	if err := link.setCapacity(values[0], values[1:]...); err != nil {
		r.fail(e.line, "%v", err)
	}
	if listed.count > 0 {
		r.adoptSpectra(link, listed, values[1])
	}
	if parallel {
		r.noteCores(*link)
	}
}

func givesSlots(e *element) bool { return e.child(wavelengthKeys...) != nil }

// numbersChannels recognises a list such as [2, 3, 4] or "wavelengths": [1550, 1551], which names channels and counts none.
func numbersChannels(e *element) bool {
	var values []string
	for _, c := range e.children {
		values = append(values, c.value)
	}
	return e.isList() && len(values) > 1 && values[0] != "" && distinct(values) && (countsUp(values) || strings.Contains(e.key, "wavelength"))
}

// capacityField returns a count or a listing: the one that the user names, the link's own, or the graph's.
func (r *reader) capacityField(link *element, given string, keys []string) *element {
	if given != "" {
		return r.attribute(link, given, keys)
	}
	filled := func(e *element) bool { return e.value != "" || len(e.children) > 0 }
	if own := cmp.Or(link.field(keys...), link.find(keys, filled)); own != nil {
		return own
	}
	for _, shared := range r.shared {
		if slices.Contains(keys, shared.key) {
			return shared
		}
	}
	return nil
}

// shareCapacity keeps the counts that these parts of the file give to all links. A
// list of fibres or modes there is left alone, since it may be one of types.
func (r *reader) shareCapacity(owners ...*element) {
	for _, owner := range owners {
		for _, keys := range [4][]string{wavelengthKeys, fibreKeys, coreKeys, modeKeys} {
			if e := owner.child(keys...); e != nil && (isWhole(e.value) && e.value != "0" || keys[0] == coreKeys[0] && e.isList() || keys[0] == wavelengthKeys[0] && listedSpectra(e).count > 0) {
				e.lifted, r.shared = true, append(r.shared, e)
			}
		}
	}
}

// adoptSpectra takes a listing, which covers the link's cores and modes, and is that of each of its fibres.
func (r *reader) adoptSpectra(link *Link, listed spectra, fibres string) {
	each, _ := whole(fibres)
	total := max(each, 1) * listed.count
	if listed.count > 1 && link.Fibres > max(each, 1) && link.Fibres%total != 0 {
		r.fail(link.Line, "this link lists the slots of %d cores and modes, but is said to have %d", total, link.Fibres)
	}
	if err := link.setCapacity(strconv.Itoa(listed.slots)); err != nil {
		r.fail(link.Line, "%v", err)
	}
	if total > maxFibres {
		r.fail(link.Line, tooManyFibres, total, maxFibres)
	}
	if total > 1 {
		link.Fibres = max(link.Fibres, total)
	}
	if listed.uneven {
		r.noteOnce("the cores or modes of a link differ in their slots, so each was given the fewest")
	}
	if listed.banded {
		r.noteOnce("the slots of a fibre's bands were added up to one spectrum, with one reach; to use one band alone, set slots")
	}
}
