package matlab

import (
	"go/ast"
	"regexp"
	"strings"
)

// Statement is one statement of a program, or the head of a block.
type Statement struct {
	Line int
	Text string

	keyword string   // that opens a block, or ""
	targets []string // the variables that it may set

	// The parts of an assignment, a loop's range or a condition, where they could be parsed.
	target ast.Expr
	values []ast.Expr

	body, otherwise []*Statement
	closed          bool // by end, so the block is MATLAB's
	jumps           bool // its order is more than for and if can say
}

var (
	// A quote after a value transposes it, and // before a number is Python's division.
	piece = regexp.MustCompile(`(?ms)^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}|\n\z)|/\*.*?(?:\*/|\n\z)|""".*?"""|\.\.\.[^\n]*\n|[%#][^\n]*|//\s?\d+[ \t;)]*$|//[^\n]*` +
		`|"[^"\n]*"|(?:\w+|[)\]])\.?'|'[^'\n]*'|\w+|.`)
	floorDivision = regexp.MustCompile(`^//\s?\d+[ \t;)]*$`)
	opener        = regexp.MustCompile(`^(for|parfor|if|while|switch|try|def|class|do)\b`)
	jump          = regexp.MustCompile(`^(break|continue|else|elseif)\b`)
	closer        = regexp.MustCompile(`^end(for|if|while|switch)?$`)
	// An assignment to a variable or to a part of it. The name may have C's type before it.
	assignment = regexp.MustCompile(`([A-Za-z_][\w.]*)\s*((?:\(.*\)|\[.*\])?)\s*(\.?[-+*/]{0,2})=($|[^=].*)`)
	multiple   = regexp.MustCompile(`^(\[[\w\s,~]+\]|[\w\s~]+,[\w\s,~]+)\s*=[^=]`)
	loop       = regexp.MustCompile(`^for\s*\(?\s*(\w+)\s*=([^;=]*)$`)
	word       = regexp.MustCompile(`[A-Za-z_][\w.]*\w|[A-Za-z_]`)
)

// split cuts source into statements, without their comments and strings.
func split(source string) (list []*Statement) {
	var current strings.Builder
	line, start, depth := 1, 1, 0
	for source += "\n"; source != ""; {
		token := piece.FindString(source)
		source = source[len(token):]
		switch first := token[0]; {
		case token == "\n", depth <= 0 && (token == ";" || token == "," && !inList(current.String())):
			if text := strings.TrimSpace(current.String()); text != "" && (depth <= 0 || source == "") {
				list = append(list, &Statement{Line: start, Text: text})
			} else if text != "" {
				current.WriteByte(' ')
				break
			}
			current.Reset()
			depth = 0
		case floorDivision.MatchString(token) && strings.TrimSpace(current.String()) != "":
			current.WriteString(token)
		case len(token) > 1 && (first == '"' || first == '\''):
			current.WriteString(`""`)
		case first == '%' || first == '#', len(token) > 1 && strings.ContainsRune("/. \t", rune(first)):
			current.WriteByte(' ')
		default:
			if strings.TrimSpace(current.String()) == "" {
				start = line
			}
			depth += strings.Count(token, "(") + strings.Count(token, "[") - strings.Count(token, ")") - strings.Count(token, "]")
			current.WriteString(token)
		}
		line += strings.Count(token, "\n")
	}
	return list
}

var names = regexp.MustCompile(`^\s*\w+(\s*,\s*\w+)*\s*$`)

// inList reports whether a comma after the text may go on with Python's "a, b = ...".
func inList(text string) bool {
	const longest = 200
	return len(text) < longest && names.MatchString(text) && !closer.MatchString(strings.TrimSpace(text)) && strings.TrimSpace(text) != "else"
}

// nest makes blocks of a list of statements. Those of other languages have no
// end, and so run to the end of the file.
func nest(list []*Statement) (top []*Statement) {
	const deepest = 64
	var open []*Statement
	into := []*[]*Statement{&top}
	for _, s := range list {
		last := len(open) - 1
		switch {
		case closer.MatchString(s.Text) && last >= 0:
			open[last].closed = true
			open, into = open[:last], into[:last+1]
		case s.Text == "else" && last >= 0:
			into[last+1] = &open[last].otherwise
		default:
			s.analyse()
			for _, block := range open {
				block.jumps = block.jumps || jump.MatchString(s.Text)
			}
			if *into[last+1] = append(*into[last+1], s); s.keyword != "" && last < deepest {
				open, into = append(open, s), append(into, &s.body)
			}
		}
	}
	return top
}

func (s *Statement) analyse() {
	s.keyword = opener.FindString(s.Text)
	if list := multiple.FindStringSubmatch(s.Text); list != nil {
		s.targets = word.FindAllString(list[1], -1)
		return
	}
	if strings.HasPrefix(s.Text, "function") {
		return
	}
	if head := loop.FindStringSubmatch(s.Text); head != nil {
		s.targets, s.target = head[1:2], ast.NewIdent(head[1])
		if strings.Count(head[2], ")") > strings.Count(head[2], "(") {
			head[2] = strings.TrimSuffix(head[2], ")")
		}
		for bound := range strings.SplitSeq(head[2], ":") {
			s.values = append(s.values, parse(bound))
		}
		return
	}
	rest := s.Text[len(s.keyword):]
	at := assignment.FindStringSubmatch(rest)
	switch {
	case s.keyword != "" && at != nil: // a whole block on one line, as in C
		for _, before := range assigned.FindAllStringSubmatch(rest, -1) {
			s.targets = append(s.targets, before[1])
		}
	case s.keyword == "if":
		s.values = []ast.Expr{parse(rest)}
	case at != nil:
		name, part, operator, value := at[1], at[2], at[3], at[4]
		before := strings.TrimSpace(strings.TrimSuffix(rest, at[0]))
		if operator != "" {
			value = name + part + operator + "(" + value + ")"
		}
		if s.targets = []string{name}; before != "" && strings.Contains(value, Literal) { // a declaration, with C's sizes
			part = ""
		} else if strings.HasPrefix(before, "else") {
			return
		}
		s.target, s.values = ast.NewIdent(name), []ast.Expr{parse(value)}
		if part != "" {
			s.target = parse("_" + part)
		}
	}
}

var assigned = regexp.MustCompile(`([A-Za-z_][\w.]*)\s*(?:\([^()]*\)|\[[^\]]*\])*\s*[-+*/]?=[^=]`)

func (s *Statement) hasLiteral() bool { return strings.Contains(s.Text, Literal) }

func (s *Statement) mentions(name string) bool {
	for _, found := range word.FindAllString(s.Text, -1) {
		if found == name || strings.HasPrefix(found, name+".") {
			return true
		}
	}
	return false
}

// Shown is the statement for a message, with its array cut short.
func (s *Statement) Shown() string {
	return strings.Replace(strings.Join(strings.Fields(s.Text), " "), Literal, "[...]", 1)
}
