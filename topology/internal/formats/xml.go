package formats

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// xmlTree returns the root element of the file.
func (r *reader) xmlTree() *element {
	decoder := xml.NewDecoder(strings.NewReader(r.file.Text))
	decoder.Entity = xml.HTMLEntity
	// The text is UTF-8 by now, whatever its declaration says.
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }

	document := &element{}
	open := []*element{document}
	var content []byte
	for r.err == nil {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		top := open[len(open)-1]
		if err != nil {
			r.xmlError(err, line, top)
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := r.add(top, len(open)-1, token.Name.Local, line)
			for _, a := range token.Attr {
				r.add(e, len(open), a.Name.Local, line).value = strings.TrimSpace(a.Value)
			}
			if top.key == "nodelabel" { // yEd puts the text before the label's own elements
				top.value += string(content)
			}
			open, content = append(open, e), content[:0]
		case xml.CharData:
			content = append(content, token...)
		case xml.EndElement:
			r.Revised = r.Revised || strings.TrimSpace(top.value) != ""
			top.value = strings.TrimSpace(top.value + string(content))
			open, content = open[:len(open)-1], content[:0]
		}
	}
	switch roots := document.children; {
	case len(roots) == 0:
		r.fail(r.file.LastLine(), "the XML has no element; is the file cut off?")
	case len(roots) > 1:
		r.fail(roots[1].line, "a second XML document starts here")
	default:
		return roots[0]
	}
	return document
}

func (r *reader) xmlError(err error, line int, inside *element) {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		r.fail(line, "invalid XML: %v", err)
	case strings.Contains(syntax.Msg, "unexpected EOF") && inside.name != "":
		r.cutOff(inside.name, inside.line)
	default:
		r.fail(syntax.Line, "invalid XML: %s", text.Shorten(syntax.Msg, 200))
	}
}
