package formats

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// jsonTree returns the file's top value. Unmarshalling would lose the lines.
func (r *reader) jsonTree() *element {
	source, document := r.file.Text, &element{}
	if !json.Valid([]byte(source)) {
		source = mended(source)
	}
	// Only a check of the whole text reports a reliable offset.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(source), &struct{}{})); ok {
		line := 1 + strings.Count(source[:max(syntax.Offset-1, 0)], "\n")
		if int(syntax.Offset) >= len(source) {
			r.fail(r.file.LastLine(), "invalid JSON: %v; is the file cut off?", syntax)
		}
		if strings.Contains(syntax.Error(), "after top-level value") {
			r.fail(line, "invalid JSON: a second value starts here; if the file has a record on each line (JSON Lines), put commas between them and [ ] round them")
		}
		r.fail(line, "invalid JSON: %v", syntax)
		return document
	}
	p := jsonParser{reader: r, source: source, decoder: json.NewDecoder(strings.NewReader(source)), line: 1}
	p.decoder.UseNumber()
	p.value(document, 0, "")
	return document.children[0]
}

const jsonString = `"(?:[^"\\]|\\.)*"?`

var (
	notJSON       = regexp.MustCompile(jsonString + `|'(?:[^'\\\n]|\\.)*'|-?Infinity|[\pL\d_$.+-]+(?:[ \t]*:)?|//.*|(?s:/\*.*?(?:\*/|$))`)
	trailingComma = regexp.MustCompile(jsonString + `|[\[{]\s*,|,\s*[\]}]`)

	yangName = wholly(`[a-z]+(?:-[a-z]+)+:[\w-]+`) // with its module before it

	leadingComments = regexp.MustCompile(`^(?:\s+|//.*|(?s:/\*.*?\*/))*`)
)

func afterComments(source string) string { return source[len(leadingComments.FindString(source)):] }

// pythonWords are what Python writes for JSON's words, and for the numbers that JSON lacks.
var pythonWords = map[string]string{"True": "true", "False": "false", "None": "null", "NaN": "null", "Infinity": `"Infinity"`, "-Infinity": `"-Infinity"`}

var requote = strings.NewReplacer(`\'`, `'`, `\"`, `\"`, `\\`, `\\`, `"`, `\"`)

// mended turns into JSON what Python and JavaScript write, and the comments and
// trailing commas that people do. Lines keep their numbers. The libraries for such
// JSON know no NaN, and have no limit on nesting.
func mended(source string) string {
	source = notJSON.ReplaceAllStringFunc(source, func(token string) string {
		switch name, isName := strings.CutSuffix(token, ":"); {
		case token[0] == '"':
			return token
		case token[0] == '\'':
			return `"` + requote.Replace(token[1:len(token)-1]) + `"`
		case token[0] == '/':
			return " " + strings.Repeat("\n", strings.Count(token, "\n"))
		case isName:
			return `"` + strings.TrimSpace(name) + `":`
		}
		return cmp.Or(pythonWords[token], token)
	})
	return trailingComma.ReplaceAllStringFunc(source, func(token string) string { return strings.TrimPrefix(token, ",") })
}

type jsonParser struct {
	*reader
	source  string
	decoder *json.Decoder
	offset  int64
	line    int
	repeats bool // a member, as has been noted
}

func (p *jsonParser) next() json.Token {
	token, err := p.decoder.Token()
	p.line += strings.Count(p.source[p.offset:p.decoder.InputOffset()], "\n")
	p.offset = p.decoder.InputOffset()
	if err != nil {
		p.fail(p.line, "invalid JSON: %v", err)
	}
	return token
}

func (p *jsonParser) value(parent *element, depth int, name string) {
	token := p.next()
	e := p.add(parent, depth, name, p.line)
	if strings.Contains(name, ":") && yangName.MatchString(name) {
		e.key = localKey(name)
	}
	switch token := token.(type) {
	case nil:
	case json.Delim:
		p.members(e, depth, token == '{')
	case json.Number:
		e.value = nodeID(token.String())
	default:
		e.value = strings.TrimSpace(fmt.Sprint(token))
	}
}

func (p *jsonParser) members(e *element, depth int, named bool) {
	seen := make(map[string]bool)
	for p.err == nil && p.decoder.More() {
		var name string
		if named {
			if name, _ = p.next().(string); seen[name] && !p.repeats {
				p.note("line %d gives an object a second member %s; remove one, since programs differ in which they take", p.line, text.Quote(name))
				p.repeats = true
			}
			seen[name] = true
		}
		p.value(e, depth+1, name)
	}
	p.next()
}
