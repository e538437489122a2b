package formats

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// jsonTree returns the file's top value. Unmarshalling would lose the lines.
func (r *reader) jsonTree() *element {
	source, document := withoutNaN(r.file.Text), &element{}
	// Only a check of the whole text reports a reliable offset.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(source), &struct{}{})); ok {
		line := 1 + strings.Count(source[:max(syntax.Offset-1, 0)], "\n")
		if int(syntax.Offset) >= len(source) {
			r.fail(r.file.LastLine(), "invalid JSON: %v; is the file cut off?", syntax)
		}
		r.fail(line, "invalid JSON: %v", syntax)
		return document
	}
	p := jsonParser{reader: r, source: source, decoder: json.NewDecoder(strings.NewReader(source)), line: 1}
	p.decoder.UseNumber()
	p.value(document, 0, "")
	return document.children[0]
}

var stringOrNaN = regexp.MustCompile(`"(?:[^"\\]|\\.)*"?|NaN|-?Infinity`)

// withoutNaN mends what Python writes for numbers that JSON lacks.
func withoutNaN(source string) string {
	if !strings.Contains(source, "NaN") && !strings.Contains(source, "Infinity") {
		return source
	}
	return stringOrNaN.ReplaceAllStringFunc(source, func(token string) string {
		switch token[0] {
		case '"':
			return token
		case 'N':
			return "null"
		}
		return `"` + token + `"`
	})
}

type jsonParser struct {
	*reader
	source  string
	decoder *json.Decoder
	offset  int64
	line    int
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
	switch token := token.(type) {
	case nil:
	case json.Delim:
		for p.err == nil && p.decoder.More() {
			var member string
			if token == '{' {
				member, _ = p.next().(string)
			}
			p.value(e, depth+1, member)
		}
		p.next()
	case json.Number:
		e.value = nodeID(token.String())
	default:
		e.value = strings.TrimSpace(fmt.Sprint(token))
	}
}
