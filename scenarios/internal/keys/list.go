package keys

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

// MostPoints limits a sweep, and so each of its lists.
const MostPoints = 100_000

var (
	commaInNumber = regexp.MustCompile(`\d,\d`)
	// Nobody types the list 0,8 or 1,05, or a count as 10,000, and means two values.
	zeroCommaDigits = regexp.MustCompile(`^\s*0,\d+\s*$|^\s*0,\d+\s*,\s*0,`)
	leadingZero     = regexp.MustCompile(`\d,0\d`)
)

const commaAdvice = "write a decimal point (0.8) and no thousands separator (10000); for a list, put a space after each comma"

// ParseList reads one value or several, such as "2, 4, 8, ..., 64". If
// semicolons part them, a comma is a decimal comma.
func (k *Key) ParseList(typed string) ([]results.Value, error) {
	if k.Kind == Policy {
		return k.ParseItems(strings.Split(strings.ReplaceAll(strings.TrimSuffix(strings.TrimSpace(typed), ";"), ";", ","), ","))
	}
	if k.Kind == Path || k.Kind == Text {
		return k.ParseItems(strings.Split(typed, ","))
	}
	if strings.Contains(typed, ";") {
		return k.ParseItems(strings.Split(strings.ReplaceAll(strings.TrimSuffix(strings.TrimSpace(typed), ";"), ",", "."), ";"))
	}
	if err := k.CheckCommas(typed); err != nil {
		return nil, err
	}
	values, err := k.ParseItems(strings.Split(typed, ","))
	if err != nil && commaInNumber.MatchString(typed) && strings.Count(typed, ",") == 1 && !strings.Contains(typed, ".") {
		err = fmt.Errorf("%w; if %s has a decimal comma, write a point", err, text.Quote(typed))
	}
	return values, err
}

// CheckCommas refuses a list whose commas are more likely part of a number.
func (k *Key) CheckCommas(typed string) error {
	if k.Kind != Path && k.Kind != Policy && leadingZero.MatchString(typed) || (k.Kind == Real || k.Kind == Seconds) && zeroCommaDigits.MatchString(typed) {
		return fmt.Errorf("%s seems to have a decimal comma or a thousands separator; %s", text.Quote(typed), commaAdvice)
	}
	return nil
}

var twoWholeNumbers = regexp.MustCompile(`^\s*(\d+),(\d\d?)\s*$`)

// Doubt returns a note if a list that was read could also be one number with a decimal comma.
func (k *Key) Doubt(typed string) string {
	parts := twoWholeNumbers.FindStringSubmatch(typed)
	if parts == nil || k.Kind != Real && k.Kind != Seconds {
		return ""
	}
	return fmt.Sprintf("%s=%s,%s is read as two values; if that is a decimal comma, write %[2]s.%[3]s", k.Name, parts[1], parts[2])
}

// ParseItems reads the items of a list, and fills in each "...".
func (k *Key) ParseItems(items []string) ([]results.Value, error) {
	if k.Kind == Period {
		var err error
		if items, err = spellShapes(items); err != nil {
			return nil, err
		}
	}
	var values []results.Value
	gap := false
	for _, item := range items {
		if isDots(item) {
			gap = true
			continue
		}
		value, err := k.Parse(item)
		if err == nil && gap {
			values, err = k.fillUpTo(values, value)
		}
		if err != nil {
			return nil, err
		}
		values, gap = append(values, value), false
	}
	if gap {
		return nil, errDots
	}
	if len(values) == 0 {
		return nil, k.refuse("the list is empty")
	}
	seen := make(map[results.Value]bool, len(values))
	for _, v := range values {
		if seen[v] {
			return nil, fmt.Errorf("%s is listed twice", v)
		}
		seen[v] = true
	}
	return values, nil
}

func isDots(item string) bool {
	return slices.Contains([]string{"...", "…", ".."}, strings.TrimSpace(item))
}

var errDots = errors.New(`"..." needs two numbers before it and one after, as in 0.1,0.2,...,0.9 or 2,4,8,...,64`)

// fillUpTo continues a progression to just before its last term. Equal steps
// come first, and equal ratios where those do not fit the given terms.
func (k *Key) fillUpTo(values []results.Value, last results.Value) ([]results.Value, error) {
	n := len(values)
	if n < 2 || values[n-1].Text+values[n-2].Text+last.Text != "" {
		return nil, errDots
	}
	a, b := values[n-2].Number, values[n-1].Number
	type progression struct {
		steps float64 // from b to the last term
		term  func(step float64) float64
	}
	fitting := slices.DeleteFunc([]progression{
		{(last.Number - b) / (b - a), func(step float64) float64 { return b + step*(b-a) }},
		{math.Log(last.Number/b) / math.Log(b/a), func(step float64) float64 { return b * math.Pow(b/a, step) }},
	}, func(p progression) bool { return !(p.steps > 0.5 && math.Abs(p.steps-math.Round(p.steps)) < 1e-6) })
	if len(fitting) == 0 {
		return nil, fmt.Errorf("neither equal steps nor equal ratios lead from %s, %s to %s", short(a), short(b), last)
	}
	p := fitting[0]
	if other := fitting[len(fitting)-1]; n > 2 && text.Tidy(other.term(-2)) == values[n-3].Number {
		p = other
	}
	if p.steps+float64(n) > MostPoints {
		return nil, fmt.Errorf("the list has %.0f values, and the limit is %d", p.steps+float64(n), MostPoints)
	}
	for step := 1.0; step < p.steps-0.5; step++ {
		x := text.Tidy(p.term(step))
		if err := k.Check(x); err != nil {
			return nil, err
		}
		values = append(values, results.Value{Number: x})
	}
	return values, nil
}
