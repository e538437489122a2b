package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
)

// Coordinates that figures add to the swept keys. No scenario key has a space in it, or is called target.
const (
	measureKey  = "kind of loss"
	linkKey     = "link of the path"
	rankKey     = "pairs by falling blocking"
	targetKey   = "target"
	achievedKey = "blocking at the answer"
)

var longNames = map[string]string{"erlangs": "total offered load", targetKey: "blocking target"}

// spoken writes a key or a metric as words.
func spoken(name string) string {
	return cmp.Or(longNames[name], strings.NewReplacer("_scv", " SCV", "_", " ").Replace(name))
}

func capitalized(ascii string) string {
	if ascii == "" {
		return ""
	}
	return strings.ToUpper(ascii[:1]) + ascii[1:]
}

func (r *report) axisLabel(key string) string {
	if unit := r.manifest.Units[key]; unit != "" {
		return capitalized(spoken(key)) + " (" + unit + ")"
	}
	return capitalized(spoken(key))
}

// brief writes a value as typed, but without the long tail of one that was computed.
func brief(v results.Value) string {
	if text := v.String(); v.Text != "" || !strings.ContainsAny(text, ".e") {
		return text
	}
	return strings.Replace(strconv.FormatFloat(v.Number, 'g', 7, 64), "e-0", "e-", 1)
}

func setting(p results.Param) string {
	switch p.Key {
	case measureKey:
		return p.Value.Text
	case "erlangs":
		return brief(p.Value) + " erlangs"
	}
	return spoken(p.Key) + " = " + brief(p.Value)
}

func settings(params results.Params) string { return strings.Join(mapped(params, setting), ", ") }

// leftOut says, as a sentence to append, that only a part is shown, if that is so.
func leftOut(shown, all int, things string) string {
	if shown >= all {
		return ""
	}
	return fmt.Sprintf(" Only %d of %d %s are shown; the CSV file has them all.", shown, all, things)
}

// simulationLabel names the simulation, with its confidence level if all points share one.
func (r *report) simulationLabel() string {
	levels := distinct(r.Points, func(p results.Point) float64 { return p.Params.Get("confidence").Number })
	if len(levels) != 1 || levels[0] == 0 {
		return "simulation"
	}
	return fmt.Sprintf("simulation, %.6g%% interval", 100*levels[0])
}
