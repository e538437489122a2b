package keys

import (
	"errors"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Entry is a key of a scenario file, as typed.
type Entry struct {
	Name string
	Line int
	// Items holds a YAML list, and is nil for a single Text. A list in brackets has both.
	Text  string
	Items []string
	// Swept says that the entry stands under "sweep".
	Swept bool
	// Case counts from 1 under "cases", and is 0 elsewhere.
	Case int
	// Alternative counts from 1 under "alternatives". The first entry of each has its name.
	Alternative int
}

// IsOwn reports whether the entry belongs to a case or an alternative.
func (e Entry) IsOwn() bool { return e.Case+e.Alternative > 0 }

// Headings are the entries of a scenario file that are no keys.
var Headings = []string{"system", "title", "folder", "sweep", "cases", "alternatives"}

// LargestFile limits a scenario file, in bytes.
const LargestFile = 1 << 20

// Limits checked on the tokens, before the parser recurses into them.
const (
	deepestNesting = 8
	mostKeys       = 5000
	widestIndent   = 100
)

var (
	leadingTabs = regexp.MustCompile(`(?m)^[ \t]*\t`)
	innerTabs   = strings.NewReplacer("\t", " ", "\u00a0", " ")
)

// ReadYAML lists the entries of a scenario file in order. Values keep their
// spelling, so that a file and a command line are read by the same rules.
func ReadYAML(file text.File) ([]Entry, error) {
	source := innerTabs.Replace(leadingTabs.ReplaceAllStringFunc(file.Text, func(indent string) string {
		return strings.ReplaceAll(indent, "\t", "  ")
	}))
	tokens := lexer.Tokenize(withoutEmptyDocuments(source))
	if err := checkSize(file, tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if located := yaml.Error(nil); errors.As(err, &located) && located.GetToken() != nil {
		return nil, file.Errorf(located.GetToken().Position.Line, `not valid YAML, which wants lines of "key: value": %s`, located.GetMessage())
	} else if err != nil {
		return nil, file.Errorf(0, "not valid YAML: %v", err)
	}
	if line := secondDocument(tokens); line > 0 {
		return nil, file.Errorf(line, "a second YAML document starts here; a file holds one scenario")
	}
	r := yamlReader{file: file, anchors: map[string]Entry{}}
	for _, document := range parsed.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); document.Body == nil || directive {
			continue
		}
		if err := r.readMapping(document.Body, Entry{}); err != nil {
			return nil, err
		}
	}
	return r.entries, nil
}

var emptyStart = regexp.MustCompile(`\A(?: *(?:#.*)?\n|(?:---|\.\.\.)(?: +(?:#.*)?)?\n)*`)

// withoutEmptyDocuments blanks the lines before the first content, since the parser
// drops what follows an empty document.
func withoutEmptyDocuments(source string) string {
	start := emptyStart.FindString(source)
	return strings.Repeat("\n", strings.Count(start, "\n")) + source[len(start):]
}

func checkSize(file text.File, tokens token.Tokens) error {
	depth, keys := 0, 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			depth++
		case token.SequenceEndType, token.MappingEndType:
			depth--
		case token.MappingValueType, token.MappingKeyType, token.AnchorType, token.AliasType, token.TagType, token.DocumentHeaderType:
			keys++
		}
		if depth > deepestNesting || t.Type == token.SequenceEntryType && t.Position.Column > widestIndent {
			return file.Errorf(t.Position.Line, "nested too deeply; the limit is %d levels", deepestNesting)
		}
		if keys > mostKeys {
			return file.Errorf(t.Position.Line, "too many keys, anchors and aliases; the limit is %d", mostKeys)
		}
	}
	return nil
}

// secondDocument returns the line of a key that a document's boundary parts from an earlier one, or 0.
func secondDocument(tokens token.Tokens) int {
	content, ended := false, false
	for _, t := range tokens {
		switch t.Type {
		case token.DocumentHeaderType, token.DocumentEndType:
			ended = content
		case token.CommentType:
		default:
			if ended {
				return t.Position.Line
			}
			content = content || t.Type == token.MappingValueType
		}
	}
	return 0
}

type yamlReader struct {
	file    text.File
	anchors map[string]Entry
	entries []Entry
}

func lineOf(node ast.Node) int {
	if t := node.GetToken(); t != nil && t.Position != nil {
		return t.Position.Line
	}
	return 0
}

// readCases marks each case with an entry without a name, since one may set no key.
func (r *yamlReader) readCases(node ast.Node) error {
	list, ok := node.(*ast.SequenceNode)
	if !ok || len(list.Values) == 0 {
		return r.file.Errorf(lineOf(node), "cases needs a list, with a line such as \"- {fibres: 4, load: 0.5}\" for each case")
	}
	for i, item := range list.Values {
		r.entries = append(r.entries, Entry{Line: lineOf(item), Case: i + 1})
		if err := r.readMapping(item, Entry{Case: i + 1}); err != nil {
			return err
		}
	}
	return nil
}

func (r *yamlReader) readAlternatives(node ast.Node) error {
	mapping, ok := node.(*ast.MappingNode)
	if !ok || len(mapping.Values) == 0 {
		return r.file.Errorf(lineOf(node), "alternatives needs a line such as \"FF-KSP: {path_choice: lowest_slot}\" for each rival")
	}
	for i, member := range mapping.Values {
		name, ok := r.readValue(member.Key)
		if !ok || name.Items != nil {
			return r.file.Errorf(lineOf(member.Key), "an alternative's name must be plain text; put it in quotes")
		}
		r.entries = append(r.entries, Entry{Name: strings.TrimSpace(name.Text), Line: lineOf(member.Key), Alternative: i + 1})
		if err := r.readMapping(member.Value, Entry{Alternative: i + 1}); err != nil {
			return err
		}
	}
	return nil
}

// readMapping gives its entries the place of the one that they stand under.
func (r *yamlReader) readMapping(node ast.Node, under Entry) error {
	if _, empty := node.(*ast.NullNode); empty {
		return nil
	}
	mapping, ok := node.(*ast.MappingNode)
	if !ok {
		return r.file.Errorf(lineOf(node), `expected lines of "key: value", with a space after the colon`)
	}
	sections := map[string]func(ast.Node) error{
		"sweep": func(node ast.Node) error { return r.readMapping(node, Entry{Swept: true}) }, "cases": r.readCases, "alternatives": r.readAlternatives,
	}
	for _, member := range mapping.Values {
		name := member.Key.GetToken().Value
		if read := sections[text.Fold(name)]; read != nil && !under.Swept && !under.IsOwn() {
			r.entries = append(r.entries, Entry{Name: text.Fold(name), Line: lineOf(member.Key)})
			if err := read(member.Value); err != nil {
				return err
			}
			continue
		}
		entry, ok := r.readValue(member.Value)
		if !ok {
			return r.file.Errorf(lineOf(member.Key), "%s needs a value or a flat list of values, or an alias of one; only sweep, cases and alternatives have keys under them", text.Quote(name))
		}
		entry.Name, entry.Line, entry.Swept, entry.Case, entry.Alternative = name, lineOf(member.Key), under.Swept, under.Case, under.Alternative
		r.entries = append(r.entries, entry)
	}
	return nil
}

// readValue allows no list within a list, so aliases cannot multiply.
func (r *yamlReader) readValue(node ast.Node) (entry Entry, ok bool) {
	switch n := node.(type) {
	case *ast.AnchorNode:
		entry, ok = r.readValue(n.Value)
		r.anchors[n.Name.String()] = entry
		return entry, ok
	case *ast.AliasNode:
		entry, ok = r.anchors[n.Value.String()]
		return entry, ok
	case *ast.SequenceNode:
		entry.Items = []string{}
		for _, item := range n.Values {
			value, ok := r.readValue(item)
			if !ok || value.Items != nil {
				return Entry{}, false
			}
			entry.Items = append(entry.Items, value.Text)
		}
		if n.IsFlowStyle {
			entry.Text = spelling(n)
		}
		return entry, true
	case *ast.NullNode:
		return Entry{}, true
	case *ast.LiteralNode:
		return Entry{Text: strings.TrimSpace(n.Value.Value)}, true
	case ast.ScalarNode:
		return Entry{Text: n.GetToken().Value}, true
	}
	return Entry{}, false
}

// spelling is a list in brackets with the spaces that it was typed with, which
// tell [0, 8] from [0,8].
func spelling(list *ast.SequenceNode) string {
	var typed strings.Builder
	for t := list.Start.Next; t != nil && t != list.End; t = t.Next {
		typed.WriteString(t.Origin)
	}
	return typed.String()
}
