package text

import (
	"regexp"
	"slices"
	"strings"
)

var (
	sepLine      = regexp.MustCompile(`^(?i)"?sep=([,;\t| ])"?[,;\t ]*(?m:$)`)
	quotedOrDict = regexp.MustCompile(`"[^"]*"|\s\{.*|\s#\s.*|\s//.*`)
	encodedComma = regexp.MustCompile(`,\+\pL`)              // as in Rocketfuel's Reno,+NV
	markedPair   = regexp.MustCompile(`^#\w+ *[,;|\t] *#\w`) // two names such as #1, or a header
	tabByComma   = regexp.MustCompile(`\s*\t\s*,\s*|,\s*\t\s*`)
)

// declaredDelimiter takes Excel's "sep=" off the first line, if it is there.
func declaredDelimiter(body string) (delimiter rune, rest string) {
	match := sepLine.FindStringSubmatch(body)
	if match == nil {
		return 0, body
	}
	return rune(match[1][0]), body[len(match[0]):]
}

// detectDelimiter returns the first delimiter that most sampled lines have.
// Commas come late, because they also occur in numbers and names.
func detectDelimiter(body string) rune {
	lines := sampleLines(body)
	most := func(has func(line string) bool) bool {
		n := 0
		for _, line := range lines {
			if has(line) {
				n++
			}
		}
		return n > 0 && 2*n >= len(lines)
	}
	switch {
	case most(func(line string) bool { return strings.Contains(line, ";") }):
		return ';'
	case most(func(line string) bool { return strings.Contains(line, "|") }):
		return '|'
	case most(func(line string) bool { return strings.Contains(tabByComma.ReplaceAllString(line, ","), "\t") }):
		if slices.ContainsFunc(lines, mixesTabsAndSpaces) {
			return ' '
		}
		return '\t'
	case most(hasDelimitingComma):
		return ','
	}
	return ' '
}

// sampleLines returns lines from near the top, but past any title, with the
// quoted parts blanked out.
func sampleLines(body string) []string {
	const most, longest = 60, 1000
	var lines []string
	for line := range strings.Lines(body) {
		if line = strings.TrimSpace(line); line == "" || isComment(line) && !markedPair.MatchString(line) {
			continue
		}
		lines = append(lines, quotedOrDict.ReplaceAllString(withoutComment(line[:min(len(line), longest)]), " _"))
		if len(lines) == most {
			break
		}
	}
	return lines[len(lines)/2:]
}

// mixesTabsAndSpaces recognises a line such as "1 2<tab>300".
func mixesTabsAndSpaces(line string) bool {
	words := strings.Fields(line)
	cells := strings.FieldsFunc(line, func(r rune) bool { return r == '\t' })
	spaced := slices.ContainsFunc(cells, func(cell string) bool {
		return len(strings.Fields(cell)) > 1 && (len(cells) < 3 || !IsNumber(strings.TrimSpace(cell)))
	})
	return spaced && !slices.ContainsFunc(words, func(word string) bool { return !numeric(word) })
}

// hasDelimitingComma tells "A,B,3" from "A B 3,5".
func hasDelimitingComma(line string) bool {
	words := strings.Fields(encodedComma.ReplaceAllString(line, ""))
	return slices.ContainsFunc(words, func(word string) bool {
		return strings.Contains(word, ",") && (len(words) < 3 || !IsNumber(word))
	})
}
