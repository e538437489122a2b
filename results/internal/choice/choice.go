// Package choice reads what a user asks of one particular figure or table.
package choice

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
)

// Prefix starts the name of every file that was asked for.
const Prefix = "custom-"

var unsafeInName = regexp.MustCompile(`[^\pL\pN_]+`)

// FileName names such a file after the words that chose it, without an extension.
func FileName(parts []string) string {
	return Prefix + strings.Trim(unsafeInName.ReplaceAllString(strings.Join(parts, "-"), "-"), "-")
}

// Of is what the choice is for, such as "figure".
type Of string

// Pick finds a name among those allowed, however it is spelt.
func (o Of) Pick(what, name string, allowed []string) (string, error) {
	const mostListed = 12
	if slices.Contains(allowed, name) {
		return name, nil
	}
	if i := slices.IndexFunc(allowed, func(a string) bool { return text.Fold(a) == text.Fold(name) }); i >= 0 {
		return allowed[i], nil
	}
	list := strings.Join(allowed[:min(len(allowed), mostListed)], " | ")
	if len(allowed) > mostListed {
		list += " | ..."
	}
	return "", fmt.Errorf("the %s cannot have the %s %s; allowed: %s", o, what, text.Quote(name), cmp.Or(list, "none"))
}

// PickAll picks each name, once.
func (o Of) PickAll(what string, names, allowed []string) (picked []string, err error) {
	for _, name := range names {
		if name, err = o.Pick(what, name, allowed); err != nil {
			return nil, err
		}
		picked = lists.AppendNew(picked, name)
	}
	return picked, nil
}

// Condition reads key=value,value, given the keys allowed and the values that each has.
func (o Of) Condition(condition string, keys []string, valuesOf func(key string) []results.Value) (key string, values []results.Value, err error) {
	name, list, _ := strings.Cut(condition, "=")
	if key, err = o.Pick("key", name, keys); err != nil {
		return "", nil, err
	}
	all := valuesOf(key)
	allowed, asked := lists.Map(all, results.Value.String), strings.Split(list, ",")
	if slices.Contains(allowed, list) { // a name with a comma in it
		asked = []string{list}
	}
	picked, err := o.PickAll(key, lists.Map(asked, func(word string) string {
		word = strings.TrimSpace(word)
		if number, err := strconv.ParseFloat(word, 64); err == nil && !slices.Contains(allowed, word) {
			return results.Value{Number: number}.String()
		}
		return word
	}), allowed)
	return key, lists.Filter(all, func(v results.Value) bool { return slices.Contains(picked, v.String()) }), err
}
