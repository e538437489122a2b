package formats

import (
	"regexp"
	"strings"
)

const (
	dotString  = `"(?:[^"\\]|\\.)*"`
	dotComment = `/\*.*?\*/|(?://|#)[^\n]*`
	dotSpace   = `(?:\s|/\*[^*]*\*/|//[^\n]*\n)*`
)

var (
	dotToken  = regexp.MustCompile(`(?s)` + dotString + `(?:` + dotSpace + `\+` + dotSpace + dotString + `)*|` + dotComment + `|[\pL\pN_.]+|\S`)
	dotPart   = regexp.MustCompile(`(?s)` + dotString + `|` + dotComment)
	htmlBreak = regexp.MustCompile(`(?i)<(br|/td|/tr)\b[^<>]*>`)
	htmlMarks = regexp.MustCompile(`<[^<>]*>|["<>]`)
)

// plainDOT returns the file's text with what the parser lacks written in other
// words: joined strings as one, and HTML as its text. Lines keep their numbers. It
// also applies the limits, of which the parser has none.
func (r *reader) plainDOT() string {
	var out strings.Builder
	rest, line := r.file.Text, 1
	var opened []int
	for tokens := 0; r.err == nil; tokens++ {
		at := dotToken.FindStringIndex(rest)
		if at == nil {
			break
		}
		out.WriteString(rest[:at[0]])
		line, rest = line+strings.Count(rest[:at[0]], "\n"), rest[at[0]:]
		token := rest[:at[1]-at[0]]
		plain := token
		switch {
		case tokens > maxItems:
			r.fail(line, tooManyItems, maxItems)
		case token == `"`, token == "/" && strings.HasPrefix(rest, "/*"):
			r.cutOff(token, line)
		case token[0] == '"':
			plain = joinedString(token)
		case token == "<":
			if token = htmlString(rest); token == "" {
				r.cutOff("<", line)
				return ""
			}
			plain = "<" + htmlMarks.ReplaceAllString(htmlBreak.ReplaceAllString(token[1:len(token)-1], "\t"), "") + ">"
		case token == "{" && len(opened) == maxNesting:
			r.fail(line, tooDeep, maxNesting)
		case token == "{":
			opened = append(opened, line)
		case token == "}" && len(opened) > 0:
			opened = opened[:len(opened)-1]
		}
		lines := strings.Count(token, "\n")
		out.WriteString(plain + strings.Repeat("\n", lines-strings.Count(plain, "\n")))
		line, rest = line+lines, rest[len(token):]
	}
	if len(opened) > 0 {
		r.cutOff("{", opened[len(opened)-1])
	}
	return out.String() + rest
}

// joinedString writes "b" + "c" as "bc".
func joinedString(token string) string {
	var inside strings.Builder
	for _, part := range dotPart.FindAllString(token, -1) {
		if part[0] == '"' {
			inside.WriteString(part[1 : len(part)-1])
		}
	}
	return `"` + inside.String() + `"`
}

// htmlString returns the start of s as far as its angle brackets pair up, or "".
func htmlString(s string) string {
	depth := 0
	for i := range len(s) {
		switch s[i] {
		case '<':
			depth++
		case '>':
			if depth--; depth == 0 {
				return s[:i+1]
			}
		}
	}
	return ""
}
