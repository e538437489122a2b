package chart

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/flopp/go-findfont"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// wideFonts are parts of the file names of upright sans-serif fonts with Chinese, Japanese or
// Korean characters, on Linux, macOS and Windows. They are tried first, and then all others.
var wideFonts = []string{
	"notosanscjk-regular", "notosanscjksc-regular", "sourcehansans", "droidsansfallback", "wqy",
	"pingfang", "hiragino sans", "arial unicode", "msyh.", "yugothr", "malgun.",
}

func installedPaths() []string {
	preference := func(path string) int {
		name := strings.ToLower(filepath.Base(path))
		if i := slices.IndexFunc(wideFonts, func(part string) bool { return strings.Contains(name, part) }); i >= 0 {
			return i
		}
		return len(wideFonts)
	}
	return slices.SortedFunc(slices.Values(findfont.List()), func(a, b string) int {
		return cmp.Or(preference(a)-preference(b), len(filepath.Base(a))-len(filepath.Base(b)), strings.Compare(a, b))
	})
}

// installedFonts opens each font once, when the search first gets to it. A file that is no font gives nil.
var installedFonts = sync.OnceValue(func() []func() *sfnt.Font {
	var fonts []func() *sfnt.Font
	for _, path := range installedPaths() {
		fonts = append(fonts, sync.OnceValue(func() *sfnt.Font {
			collection, err := sfnt.ParseCollectionReaderAt(fontFile(path))
			if err != nil {
				return nil
			}
			first, _ := collection.Font(0)
			return first
		}))
	}
	return fonts
})

// fontFile reads a file without holding it open, since there may be thousands.
type fontFile string

func (path fontFile) ReadAt(data []byte, offset int64) (int, error) {
	file, err := os.Open(string(path))
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.ReadAt(data, offset)
}

// installedFont returns the first of the computer's fonts that has a character, or nil.
func installedFont(r rune) *sfnt.Font {
	for _, open := range installedFonts() {
		if f := open(); f != nil && has(f, r) {
			return f
		}
	}
	return nil
}

// has reports whether a font has an outline for a character.
func has(f *sfnt.Font, r rune) bool {
	var buffer sfnt.Buffer
	glyph, err := f.GlyphIndex(&buffer, r)
	if err != nil || glyph == 0 {
		return false
	}
	_, err = f.LoadGlyph(&buffer, glyph, fixed.Int26_6(f.UnitsPerEm()), nil)
	return err == nil
}
