// Package words turns the names that are typed into those that a paper prints.
package words

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

var longNames = map[string]string{"erlangs": "total offered load", "target": "blocking target"}

// Key writes a key or a metric as words.
func Key(name string) string {
	return cmp.Or(longNames[name], strings.NewReplacer("_scv", " SCV", "_", " ").Replace(name))
}

// Capital starts a text with a capital letter.
func Capital(text string) string {
	if first, size := utf8.DecodeRuneInString(text); size > 0 {
		return string(unicode.ToUpper(first)) + text[size:]
	}
	return ""
}

// Measure names a metric of a scope.
func Measure(metric, scope string) string {
	switch {
	case scope != "all":
		return Key(metric) + " (" + Scope(scope) + ")"
	case metric == "blocking":
		return "overall blocking"
	}
	return Key(metric)
}

// Scope writes a scope such as "link:2" as words.
func Scope(scope string) string {
	kind, part, _ := strings.Cut(scope, ":")
	if kind == "size" {
		part = strings.Replace(part, "..", " to ", 1)
	}
	return strings.TrimSpace(kind + " " + strings.Replace(part, ">", " to ", 1))
}

var models = map[string]string{
	"akar": "Akar et al.", "chain": "Markov chain", "engset": "Engset", "engset-overflow": "Engset overflow",
	"erlang-b": "Erlang B", "erlang-fixed-point": "Erlang fixed point", "fixed-point": "Fixed point, eq. (3)",
	"fixed-point-eq6": "Fixed point, eq. (6)", "ipp": "IPP", "kaufman-roberts": "Kaufman–Roberts", "poisson": "Poisson",
}

// Model names one of the program's own models.
func Model(name string) string {
	return cmp.Or(models[name], Capital(strings.ReplaceAll(name, "-", " ")))
}

// Number writes a value as typed, but without the long tail of one that was computed.
func Number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strings.Replace(strconv.FormatFloat(x, 'g', 7, 64), "e-0", "e-", 1)
}

// Share writes a share that the user set as a percentage.
func Share(share float64) string { return fmt.Sprintf("%.6g%%", 100*share) }

// IsLoss reports whether a metric counts requests that are lost, so that less of it is better.
func IsLoss(metric string) bool {
	return slices.ContainsFunc(
		[]string{"blocking", "_congestion", "_full", "_empty", "out_of_reach", "no_capacity", "fragmented", "refused", "preempted"},
		func(ending string) bool { return strings.HasSuffix(metric, ending) })
}

// IsOfCarried reports whether a measure describes the connections that a network carries.
func IsOfCarried(metric, scope string) bool {
	return metric == "modulation_share" || scope == "all" && slices.Contains([]string{"hops", "km", "width", "utilization"}, metric)
}

// First says what rank 1 means for a metric. Of most other measures, neither end is the better one.
func First(metric string, ofLoads bool) string {
	switch {
	case ofLoads || IsLoss(cmp.Or(metric, "blocking")):
		return "best"
	case metric == "carried_load":
		return "highest"
	}
	return "lowest"
}

// Family is a family of period shapes with one parameter.
type Family struct {
	Name, Parameter string
	// Exponential is the parameter's value at which the period is exponential, or 0 if there is none.
	Exponential float64
}

var families = map[string]Family{
	"gamma": {"gamma", "shape", 1}, "hyperexp": {"hyperexponential", "SCV", 1},
	"lognormal": {"lognormal", "CV", 0}, "pareto": {"Pareto", "shape", 0},
}

// Shape reads a value such as "gamma:0.25".
func Shape(text string) (family Family, parameter float64, ok bool) {
	name, number, _ := strings.Cut(text, ":")
	parameter, err := strconv.ParseFloat(number, 64)
	family, ok = families[name]
	return family, parameter, ok && err == nil
}

// IsExponential reports whether a value is that period shape, under any of its names.
func IsExponential(text string) bool {
	family, parameter, ok := Shape(text)
	return text == "exp" || ok && parameter == family.Exponential && parameter > 0
}

var values = map[string]string{
	"exp": "exponential", "det": "deterministic",
	"nsfnet": "NSFNET", "nsfnet22": "NSFNET, 22 links", "cost239": "COST 239", "usnet": "USNET", "jpn48": "JPN48",
}

// Value writes a key's value as words. A file's name stays as it is.
func Value(text string) string {
	if family, parameter, ok := Shape(text); ok {
		return family.Name + "(" + Number(parameter) + ")"
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r != '_' && (r < 'a' || r > 'z') }) {
		return cmp.Or(values[text], text)
	}
	return cmp.Or(values[text], strings.ReplaceAll(text, "_", " "))
}

// Setting writes a key with a value that is in words already.
func Setting(key, value string) string {
	if key == "erlangs" {
		return value + " erlangs"
	}
	return Key(key) + " = " + value
}

// List joins items as a sentence does.
func List(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// LeftOut says that only a part is shown, if that is so.
func LeftOut(shown, all int, things string) string {
	if shown >= all {
		return ""
	}
	return fmt.Sprintf("Only %d of %d %s are shown; the CSV file has them all.", shown, all, things)
}

// Sentences joins those that are not empty.
func Sentences(sentences ...string) string {
	return strings.Join(strings.Fields(strings.Join(sentences, " ")), " ")
}
