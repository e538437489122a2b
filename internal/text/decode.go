package text

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

const zipSignature = "PK\x03\x04"

// signatures are the first bytes of files that people mistake for text.
var signatures = []struct{ prefix, advice string }{
	{zipSignature, "this is a zip archive or a workbook; unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "this is an old or encrypted Office document; save the sheet as .xlsx or CSV"},
	{"\x1f\x8b", "this file is compressed with gzip; unpack it first"},
	{"%PDF-", "this is a PDF document, not a text file"},
	{`{\rtf`, "this is rich text; save it as plain text"},
}

var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']`)

// tidy unifies line ends and drops the invisible marks that pasting leaves.
var tidy = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "")

// Decode converts raw to text. It reads UTF-8 and UTF-16 with or without a
// byte-order mark, UTF-32 with one, and what an XML declaration names.
// Anything else is taken as Windows-1252, with a note.
func Decode(name string, raw []byte) (File, error) {
	f := newFile(name, raw)
	for _, s := range signatures {
		if bytes.HasPrefix(raw, []byte(s.prefix)) {
			return File{}, f.Errorf(1, "%s", s.advice)
		}
	}
	decoded, err := f.toUTF8(raw)
	if err != nil {
		return File{}, err
	}
	// DOS tools end a file with Ctrl-Z.
	f.Text = norm.NFC.String(tidy.Replace(strings.TrimSuffix(string(decoded), "\x1a")))
	if at := strings.IndexFunc(f.Text, isBinary); at >= 0 {
		return File{}, f.Errorf(1+strings.Count(f.Text[:at], "\n"),
			"this is binary data, not text (byte 0x%02x)", f.Text[at])
	}
	return f, nil
}

func newFile(name string, raw []byte) File {
	return File{Name: name, SHA256: fmt.Sprintf("%x", sha256.Sum256(raw))}
}

func isBinary(r rune) bool { return r < '\t' || r > '\r' && r < ' ' }

func (f *File) toUTF8(raw []byte) ([]byte, error) {
	if wide, unit := wideEncoding(raw); wide != nil {
		decoded, err := f.convert(raw, wide)
		if err == nil && len(raw)%unit != 0 {
			err = f.Errorf(lineAfter(decoded), "the file ends in the middle of a character: it is cut off, or not text")
		}
		return decoded, err
	}

	firstInvalid, multibyte := scanUTF8(raw)
	label, declared := declaredEncoding(raw)
	switch {
	case firstInvalid < 0:
		// Editors convert a file and leave its declaration alone.
		if declared != nil && multibyte {
			f.Notes = append(f.Notes, fmt.Sprintf("the file declares %s but is valid UTF-8, and was read as UTF-8", label))
		}
		return raw, nil
	case declared != nil:
		return f.convert(raw, declared)
	case multibyte && validOutsideComments(raw):
		return bytes.ToValidUTF8(raw, []byte("\ufffd")), nil
	case multibyte && !bytes.ContainsFunc(raw, isBinary):
		return nil, f.Errorf(lineAfter(raw[:firstInvalid]),
			"byte 0x%02x is not UTF-8: the file is in another encoding such as Shift-JIS or GBK, mixes encodings, or is cut off; save it as UTF-8",
			raw[firstInvalid])
	}
	f.Notes = append(f.Notes, "the file is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8")
	return f.convert(raw, charmap.Windows1252)
}

func (f *File) convert(raw []byte, from encoding.Encoding) ([]byte, error) {
	decoded, err := from.NewDecoder().Bytes(raw)
	if err != nil {
		return nil, f.Errorf(1, "cannot decode the file: %v", err)
	}
	return decoded, nil
}

func lineAfter(b []byte) int { return 1 + bytes.Count(b, []byte{'\n'}) }

// wideEncoding recognises UTF-16 and UTF-32, and gives the bytes in a code unit.
func wideEncoding(raw []byte) (wide encoding.Encoding, unit int) {
	// Without a mark, UTF-16 shows as the zero half of each ASCII character.
	sample := raw[:min(len(raw), 4096)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zerosAt := func(parity int) bool {
		return zeros[parity] > len(sample)/8 && zeros[parity] > 4*zeros[1-parity]
	}
	marked := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }

	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4
	case marked("\xff\xfe"), marked("\xfe\xff"), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), 2
	case zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}

// declaredEncoding returns the legacy encoding that an XML declaration names, if any.
func declaredEncoding(raw []byte) (label string, declared encoding.Encoding) {
	match := xmlDeclaration.FindSubmatch(raw[:min(len(raw), 256)])
	if match == nil {
		return "", nil
	}
	label = string(match[1])
	declared, err := htmlindex.Get(label)
	if err != nil || strings.HasPrefix(strings.ToLower(label), "utf") {
		return "", nil
	}
	return label, declared
}

// scanUTF8 returns the offset of the first byte that is not UTF-8, or -1, and
// whether there is a valid character outside ASCII.
func scanUTF8(raw []byte) (firstInvalid int, multibyte bool) {
	firstInvalid = -1
	for at := 0; at < len(raw); {
		r, size := utf8.DecodeRune(raw[at:])
		if size > 1 {
			multibyte = true
		} else if r == utf8.RuneError && firstInvalid < 0 {
			firstInvalid = at
		}
		at += size
	}
	return firstInvalid, multibyte
}
