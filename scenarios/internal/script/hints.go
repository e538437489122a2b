package script

import (
	"regexp"
	"strings"
)

// habit is something that works in Python and not here, with what to write instead.
type habit struct {
	sign   string // a pattern, compiled only once a script has failed
	advice string
}

// inSource shows in the line that does not parse.
var inSource = []habit{
	{`^\s*(import|from)\b`, "Starlark has no import; math is there without one, and request.random() draws a number"},
	{`^\s*(class|try|except|raise|with|global|nonlocal|assert|del|yield)\b`, "Starlark lacks this statement of Python"},
	{`\bis\b`, "Starlark has no \"is\"; write == or !="},
	{`\*\*`, "Starlark has no **; write math.pow(x, y)"},
	{`\bf["']`, "Starlark has no f-string; write \"%d\" % x"},
	{`\([^\[]*\bfor\b`, "Starlark has no generator; write [x for x in xs]"},
	{`[<>]=?\s*[\w.]+\s*[<>]`, "Starlark does not chain comparisons; write a < b and b < c"},
}

// inMessage shows in the interpreter's message.
var inMessage = []habit{
	{`frozen`, "keep what must last from call to call in request.state"},
	{`^undefined: random\b`, "write request.random()"},
	{`^undefined: (policy_)?parameter\b`, "write request.parameter"},
	{`^undefined: round\b`, "write math.round(x)"},
	{`has no \.sort\b`, "write sorted(xs)"},
}

func advise(habits []habit, seen, otherwise string) string {
	for _, h := range habits {
		if regexp.MustCompile(h.sign).MatchString(seen) {
			return "; " + h.advice
		}
	}
	return otherwise
}

func hint(message string) string { return advise(inMessage, message, "") }

func syntaxHint(source string, line int32) string {
	lines := strings.Split(source, "\n")
	code, _, _ := strings.Cut(lines[min(max(int(line), 1), len(lines))-1], "#")
	return advise(inSource, code, "; a script is Starlark, a small dialect of Python")
}
