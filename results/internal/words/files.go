package words

import (
	"path"
	"strings"

	"github.com/lambdaloss/lambdaloss/results/internal/lists"
)

// RivalKey is the key whose values are the names that a scenario gives its alternatives.
const RivalKey = "alternative"

// HoldsNames reports whether a key's values are the user's names for alternatives or cases, which are printed as they are.
func HoldsNames(key string) bool { return key == RivalKey || key == "case" }

// FileNames gives each path among a key's distinct values the name of its file, if that tells it from the others.
func FileNames(values []string) map[string]string {
	return shortened(values, fileName)
}

// Titles is like FileNames, for print: in words, and a script without its ending.
func Titles(values []string) map[string]string {
	titles := map[string]string{}
	for _, shorten := range []func(string) string{fileName, scriptName} {
		for value, short := range shortened(values, shorten) {
			titles[value] = Value(short)
		}
	}
	return titles
}

func shortened(values []string, shorten func(string) string) map[string]string {
	names := map[string]string{}
	for _, alike := range lists.GroupBy(values, func(text string) string { return Value(shorten(text)) }) {
		if short := shorten(alike[0]); len(alike) == 1 && short != alike[0] {
			names[alike[0]] = short
		}
	}
	return names
}

func fileName(text string) string {
	if text == "" {
		return ""
	}
	return path.Base(strings.ReplaceAll(text, `\`, "/"))
}

func scriptName(text string) string { return strings.TrimSuffix(fileName(text), ".star") }
