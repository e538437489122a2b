package text

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"
)

func isComment(line string) bool {
	line = strings.TrimSpace(line)
	if strings.HasPrefix(line, "#,") || strings.HasPrefix(line, "#;") {
		return false // the header of a column of row numbers
	}
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}

// failedCell is a spreadsheet's error as the first cell of a line, where it looks like a comment.
var failedCell = regexp.MustCompile(`^\s*(#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!))\s*(?:$|[,;|\t])`)

// afterNumber finds a comment that follows a number. After a name it could be
// part of the name, as in "Site #2".
var afterNumber = regexp.MustCompile(`^((?:[^"]*[\s,;|])?[-+]?[\d.]+(?:[eE][-+]?\d+)?)(?:\s*//| +# | +% +\pL)[^"]*$`)

// endedBySemicolon is a row of three numbers or more as MATLAB ends it.
var endedBySemicolon = regexp.MustCompile(`^\s*(([-+\d.eE]+|Inf)(,\s*|\s+)){2,}([-+\d.eE]+|Inf)\s*;\s*$`)

// withoutComment drops what follows a row's last cell.
func withoutComment(line string) string {
	if before, after, found := strings.Cut(line, ";"); found && strings.TrimSpace(after) == "" && endedBySemicolon.MatchString(line) {
		return before
	}
	if !strings.ContainsAny(line, "/#%") {
		return line
	}
	if match := afterNumber.FindStringSubmatch(line); match != nil {
		return match[1]
	}
	return line
}

var commentStart = regexp.MustCompile(`(^|\s)[#%]|//|<!--`)

// validOutsideComments reports whether only comments keep raw from being UTF-8.
func validOutsideComments(raw []byte) bool {
	for line := range bytes.Lines(raw) {
		if utf8.Valid(line) {
			continue
		}
		if at := commentStart.FindIndex(line); at == nil || !utf8.Valid(line[:at[0]]) {
			return false
		}
	}
	return true
}
