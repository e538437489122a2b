package text_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func encode(t *testing.T, to encoding.Encoding, s string) string {
	t.Helper()
	raw, err := to.NewEncoder().String(s)
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if _, ok := errors.AsType[*text.Error](err); !ok || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want a *text.Error with %q", err, part)
	}
}

func TestDecode(t *testing.T) {
	const clean = "a,b\nKöln,Genève\n"
	const polish = `<?xml version="1.0" encoding="ISO-8859-2"?><n>Łódź</n>`
	for name, c := range map[string]struct {
		raw, want string
		notes     int
	}{
		"UTF-8":             {clean, clean, 0},
		"byte-order mark":   {"\ufeff" + clean, clean, 0},
		"CRLF":              {strings.ReplaceAll(clean, "\n", "\r\n"), clean, 0},
		"CR":                {strings.ReplaceAll(clean, "\n", "\r"), clean, 0},
		"decomposed":        {"a,b\nKo\u0308ln,Gene\u0300ve\n", clean, 0},
		"Windows-1252":      {encode(t, charmap.Windows1252, clean), clean, 1},
		"UTF-16LE, marked":  {encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean), clean, 0},
		"UTF-16BE, marked":  {encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean), clean, 0},
		"UTF-16LE":          {encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean), clean, 0},
		"UTF-16BE":          {encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean), clean, 0},
		"UTF-32":            {encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean), clean, 0},
		"declared":          {encode(t, charmap.ISO8859_2, polish), polish, 0},
		"stale declaration": {polish, polish, 1},
	} {
		f, err := text.Decode(name, []byte(c.raw))
		if err != nil || f.Text != c.want || len(f.Notes) != c.notes {
			t.Errorf("%s: got %q, notes %q, error %v", name, f.Text, f.Notes, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for raw, want := range map[string]string{
		"PK\x03\x04":                "f:1: this is a zip",
		"one\ntwo\x01":              "f:2: this is binary",
		"\x00\x00\x00\x00":          "f:1: this is binary",
		"Köln\nGen\xe8ve":           "f:2: byte 0xe8",
		"\xff\xfea\x00\n\x00b\x00c": "f:2: the file ends in the middle",
	} {
		_, err := text.Decode("f", []byte(raw))
		wantError(t, err, want)
	}
}

func TestReadFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "abc.txt")
	if err := os.WriteFile(path, []byte("abc"), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := text.ReadFile(path, 3)
	if err != nil || f.Text != "abc" || !strings.HasPrefix(f.SHA256, "ba7816bf8f01cfea") {
		t.Errorf("got %+v, %v", f, err)
	}
	_, err = text.ReadFile(path, 2)
	wantError(t, err, "limit of 2 bytes")
	_, err = text.ReadFile(dir, 9)
	wantError(t, err, "folder")
	_, err = text.ReadFile(path+"x", 9)
	wantError(t, err, "abc.txtx: no such file")
}

func TestReadFileStopsOnEndlessInput(t *testing.T) {
	if _, err := os.Stat("/dev/zero"); err != nil {
		t.Skip("this system has no /dev/zero")
	}
	_, err := text.ReadFile("/dev/zero", 1<<20)
	wantError(t, err, "limit of 1 MiB")
}

func TestNumber(t *testing.T) {
	for s, want := range map[string]float64{"1e7": 1e7, "10_000_000": 1e7, ".5": 0.5, "+2": 2, "−3": -3, "010": 10} {
		if got, err := text.Number(s); err != nil || got != want {
			t.Errorf("Number(%q) = %v, %v; want %v", s, got, err, want)
		}
	}
	for s, want := range map[string]string{
		"0,8": "decimal comma", "": "missing", "1e999": "too large",
		"NaN": "not a number", "inf": "not a number", "0x10": "not a number", "1__0": "not a number", "1.2.3": "not a number",
	} {
		if _, err := text.Number(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Number(%q): got %v, want %q", s, err, want)
		}
	}
}

func TestFold(t *testing.T) {
	if got := text.Fold(" First-Fit Rule\t"); got != "first_fit_rule" {
		t.Errorf("got %q", got)
	}
}

func TestTablesGiveTheSameLastRow(t *testing.T) {
	for _, content := range []string{
		"a,b,km\nNew York,B,1250.5",
		"Links; all of them\n\na,b,km\nA,B,1\n New York , \"B\" ,\t1250.5 \n,,\n",
		"a;b;km\nNew York;B;1250,5\n",
		"a;b;km\nNew York;B;1.250,5\n",
		"a,b,km\nNew York,B,\"1,250.5\"\n",
		"sep=|\nNew York|B|1 250,5\n",
		"a\tb\tkm\nNew York\tB\t1250,5\n",
		"# comment, with comma\n\"New York\"   B 1250,5 # why\n",
		"Title,,,,\n,a,b,km,\n,New York,B,1250.5,\n",
	} {
		table, err := text.ReadTable(text.File{Name: "f", Text: content})
		if err != nil {
			t.Fatal(err)
		}
		last := table.Rows[len(table.Rows)-1]
		km, err := table.Number(last, 2)
		if len(last.Cells) != 3 || !reflect.DeepEqual(last.Cells[:2], []string{"New York", "B"}) || km != 1250.5 {
			t.Errorf("%q: got %q, %v, %v", content, last.Cells, km, err)
		}
	}
}

func TestOtherNumbersSettleAnAmbiguousOne(t *testing.T) {
	for content, want := range map[string]float64{
		"1.250;2,5": 1250, "1.250;2.5": 1.25, "1,250;7": 1.25, "1,250\t2.5": 1250, "1.250,x": 1.25,
		"1.250;7": 0, `"1,250",7`: 0, // nothing settles these
	} {
		table, err := text.ReadTable(text.File{Name: "f", Text: content})
		if err != nil {
			t.Fatal(err)
		}
		got, err := table.Number(table.Rows[0], 0)
		if got != want {
			t.Errorf("%q: got %v, %v; want %v", content, got, err, want)
		}
		if want == 0 {
			wantError(t, err, "thousands separator")
		}
	}
}

func FuzzDecodeTable(f *testing.F) {
	for _, seed := range []string{"sep=;\na;\"b\"\"\";1,5\r\n", "\xff\xfe1\x00 \x002\x00", "K\xf6ln\t1.250\n# c"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		file, err := text.Decode("f", raw)
		if err != nil {
			wantError(t, err, "f:")
			return
		}
		if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00") {
			t.Fatalf("decoded to %q", file.Text)
		}
		table, err := text.ReadTable(file)
		if err != nil {
			wantError(t, err, "f:")
			return
		}
		for _, row := range table.Rows {
			if row.Width() == 0 || row.Line > file.LastLine() {
				t.Fatalf("got row %+v", row)
			}
		}
	})
}
