package validation

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/template"

	"gonum.org/v1/gonum/stat"
)

var update = flag.Bool("update", false, "write docs/papers.md afresh")

// Every figure on that page comes from results/papers, and every claim about all points is checked there.
func TestThePapersPageQuotesTheResults(t *testing.T) {
	const page = "../docs/papers.md"
	var text strings.Builder
	source := must[*template.Template](t)(template.New("papers.md").Funcs(pageFunctions).ParseFiles("testdata/papers.md"))
	if err := source.Execute(&text, nil); err != nil {
		t.Fatal(err)
	}
	if *update {
		if err := os.WriteFile(page, []byte(text.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if string(must[[]byte](t)(os.ReadFile(page))) != text.String() {
		t.Errorf("%s is out of date; edit testdata/papers.md and run make papers", page)
	}
}

var pageFunctions = template.FuncMap{
	"get": lookUp, "words": strings.Fields,
	// These work on each value.
	"size": func(xs []float64) []float64 {
		return pairwise(xs, xs, func(x, _ float64) float64 { return math.Abs(x) })
	},
	"less":  func(b, a []float64) []float64 { return pairwise(a, b, func(x, y float64) float64 { return x - y }) },
	"over":  func(b, a []float64) []float64 { return pairwise(a, b, func(x, y float64) float64 { return x / y }) },
	"above": func(b, a []float64) []float64 { return pairwise(a, b, func(x, y float64) float64 { return x/y - 1 }) },
	// These sum them up.
	"ends": func(xs []float64) []float64 { return []float64{slices.Min(xs), slices.Max(xs)} },
	"low":  func(xs []float64) []float64 { return []float64{slices.Min(xs)} },
	"high": func(xs []float64) []float64 { return []float64{slices.Max(xs)} },
	"median": func(xs []float64) []float64 {
		return []float64{stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(xs)), nil)}
	},
	"negatives": func(xs []float64) int {
		return len(slices.DeleteFunc(slices.Clone(xs), func(x float64) bool { return x >= 0 }))
	},
	// never fails the page if a value is negative beyond rounding, and prints nothing.
	"never": func(xs []float64) (string, error) {
		if slices.Min(xs) < -1e-9 {
			return "", errors.New("the claim no longer holds")
		}
		return "", nil
	},
	// These write them.
	"digits": func(n int, xs []float64) string {
		return list(xs, func(x float64) string { return fmt.Sprintf("%.*g", n, x) })
	},
	"percent": func(xs []float64) string { return list(xs, func(x float64) string { return percent(x, "") }) },
	"signed":  func(xs []float64) string { return list(xs, func(x float64) string { return percent(x, "+") }) },
	"to":      func(text string) string { return strings.Replace(text, ", ", " to ", 1) },
}

func pairwise(a, b []float64, f func(x, y float64) float64) []float64 {
	out := make([]float64, max(len(a), len(b)))
	for i := range out {
		out[i] = f(a[i], b[i])
	}
	return out
}

func list(xs []float64, write func(float64) string) string {
	words := make([]string, len(xs))
	for i, x := range xs {
		words[i] = write(x)
	}
	return strings.Join(words, ", ")
}

func percent(x float64, plus string) string {
	decimals := 0
	if math.Abs(x) < 0.0295 {
		decimals = 1
	}
	return strings.Replace(fmt.Sprintf("%"+plus+".*f%%", decimals, 100*x), "-", "−", 1)
}

var condition = regexp.MustCompile(`^(\w+)([=<>])(.*)$`)

// lookUp reads a column of a study, as in "node-fig3 error model=akar fibres=2|8 estimate>0.01". After
// the = stands a regular expression. Unless the query says otherwise, it is about overall blocking.
func lookUp(query string) (values []float64, err error) {
	words := strings.Fields(query)
	data, err := os.ReadFile("../results/papers/" + words[0] + ".csv")
	if err != nil {
		return nil, err
	}
	table, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		return nil, err
	}
	for column, usual := range map[string]string{"metric=": "blocking", "scope=": "all"} {
		if !strings.Contains(query, column) {
			words = append(words, column+usual)
		}
	}
	header, rows := table[0], table[1:]
	for _, word := range words[2:] {
		parts := condition.FindStringSubmatch(word)
		column, pattern := slices.Index(header, parts[1]), regexp.MustCompile("^("+parts[3]+")$")
		limit, _ := strconv.ParseFloat(parts[3], 64) // only < and > have a number
		rows = slices.DeleteFunc(rows, func(row []string) bool {
			x, err := strconv.ParseFloat(row[column], 64)
			return !map[string]bool{"=": pattern.MatchString(row[column]), "<": err == nil && x < limit, ">": err == nil && x > limit}[parts[2]]
		})
	}
	for _, row := range rows {
		value, err := strconv.ParseFloat(row[slices.Index(header, words[1])], 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", query, err)
		}
		values = append(values, value)
	}
	if values == nil {
		return nil, fmt.Errorf("%s: no row matches", query)
	}
	return values, nil
}
