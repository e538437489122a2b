package supplied

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

type role int

const (
	unusedColumn role = iota
	keyColumn
	metricColumn
	scopeColumn
	modelColumn
	halfWidthColumn
)

type column struct {
	place      int
	role       role
	name, unit string
	key        *keys.Key
	halfWidth  *column
}

var (
	withUnit      = regexp.MustCompile(`^(.+?)\s*(?:[(\[]\s*(?:in )?([^)\]]+?)\s*[)\]]|(%))$`)
	withHalfWidth = regexp.MustCompile(`(?i)^(.+?)[-_ ]half[-_ ]?width$`)
)

func (r *reader) readHeader(header text.Row, body []text.Row, declared []*keys.Key) error {
	for i := range header.Width() {
		c, err := r.classify(i, header.Cell(i), body, declared)
		if err != nil {
			return r.Errorf(header.Line, "%v", err)
		}
		if c.role != unusedColumn && slices.ContainsFunc(r.columns, func(other column) bool { return other.role == c.role && other.name == c.name }) {
			return r.Errorf(header.Line, "there are two columns named %s", text.Quote(header.Cell(i)))
		}
		r.columns = append(r.columns, c)
	}
	for i, c := range r.columns {
		if c.role != halfWidthColumn {
			continue
		}
		owner := slices.IndexFunc(r.columns, func(other column) bool {
			return other.role == modelColumn && text.Fold(other.name) == text.Fold(c.name)
		})
		if owner < 0 {
			return r.Errorf(header.Line, "%s has no column %s of values beside it", text.Quote(header.Cell(i)), text.Quote(c.name))
		}
		if r.columns[owner].halfWidth = &r.columns[i]; c.unit == "" {
			r.columns[i].unit = r.columns[owner].unit
		}
	}
	if !slices.ContainsFunc(r.columns, func(c column) bool { return c.role == modelColumn }) {
		return r.Errorf(header.Line, "there is no column of values: besides the keys, the table needs one with numbers, named after your model")
	}
	return nil
}

func (r *reader) classify(place int, heading string, body []text.Row, declared []*keys.Key) (column, error) {
	c, bare := column{place: place, name: heading}, heading
	if parts := withUnit.FindStringSubmatch(heading); parts != nil {
		// Only a key has units other than percent, so other brackets are part of a model's name.
		if bare, c.unit = parts[1], parts[2]+parts[3]; c.unit == "%" {
			c.name = bare
		}
	}
	if key, err := keys.Find(declared, bare); err == nil {
		if c.role, c.name, c.key = keyColumn, key.Name, key; c.unit != "" && c.unit != "%" && key.Kind != keys.Seconds && !strings.HasPrefix(key.Unit, text.Fold(c.unit)) {
			return c, fmt.Errorf("the key %s cannot be given in %s; leave the unit out, or give a model's column another name", key.Name, text.Quote(c.unit))
		}
		return c, nil
	}
	names := []string{"metric", "scope"}
	if i := slices.Index(names, text.Fold(heading)); i >= 0 {
		c.role, c.name = metricColumn+role(i), names[i]
		return c, nil
	}
	if parts := withHalfWidth.FindStringSubmatch(c.name); parts != nil {
		c.role, c.name = halfWidthColumn, parts[1]
		return c, nil
	}
	for _, key := range declared {
		names = append(names, key.Name)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return isTypoOf(bare, name) }); i >= 0 {
		return c, fmt.Errorf("the column %s looks like a typo of %s; correct it or, if it is a model, give it a more distinct name", text.Quote(heading), names[i])
	}
	hasNumbers := slices.ContainsFunc(body, func(row text.Row) bool {
		return text.IsQuantity(row.Cell(place)) || strings.EqualFold(row.Cell(place), "nan")
	})
	switch {
	case hasNumbers && heading != "" && !strings.HasPrefix(heading, "Unnamed: "):
		c.role = modelColumn
	case hasNumbers:
		r.notes = append(r.notes, fmt.Sprintf("column %d has no name, and is left out", place+1))
	case heading != "":
		r.notes = append(r.notes, fmt.Sprintf("the column %s is no key and has no numbers, and is left out", text.Quote(heading)))
	}
	return c, nil
}

// isTypoOf is stricter than the suggestions for an unknown key, since most names here are rightly no key's.
func isTypoOf(typed, name string) bool {
	squeeze := strings.NewReplacer("_", "", "fiber", "fibre").Replace
	typed, name = squeeze(text.Fold(typed)), squeeze(name)
	if len(typed) > 2*len(name) {
		return false
	}
	const longName = 8
	allowed := 1
	if len(name) >= longName || slices.Equal(slices.Sorted(slices.Values([]rune(typed))), slices.Sorted(slices.Values([]rune(name)))) {
		allowed = 2
	}
	return levenshtein.ComputeDistance(typed, name) <= allowed || len(typed) >= longName && strings.HasPrefix(name, typed)
}
