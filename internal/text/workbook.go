package text

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"
)

// maxUnpacked bounds a workbook's parts, and again the text of its cells, which
// shared strings can make far longer.
const maxUnpacked = 64 << 20

// sheet is a worksheet as tab-separated text, with a line for each row.
type sheet struct{ name, text string }

// DecodeAny is like [Decode], but also takes an .xlsx workbook. Its text is then
// that of its first sheet with a number, for [ReadTable] to split.
func DecodeAny(name string, raw []byte) (File, error) {
	if !bytes.HasPrefix(raw, []byte(zipSignature)) {
		return Decode(name, raw)
	}
	f := newFile(name, raw)
	archive, workbookPart, err := f.openArchive(raw)
	if err != nil {
		return File{}, err
	}
	if err := f.readSheets(raw, archive, workbookPart); err != nil {
		return File{}, f.Errorf(1, "cannot read the workbook: %s", Shorten(err.Error(), 200))
	}
	if len(f.sheets) == 0 {
		return File{}, f.Errorf(1, "the workbook is empty")
	}
	hasNumber := func(s sheet) bool {
		return slices.ContainsFunc(strings.FieldsFunc(s.text, func(r rune) bool { return r == '\t' || r == '\n' }), IsNumber)
	}
	return f.Sheet(max(slices.IndexFunc(f.sheets, hasNumber), 0)), nil
}

// Sheets returns the names of a workbook's visible sheets that are not empty, or
// nil for a text file.
func (f File) Sheets() []string {
	var names []string
	for _, s := range f.sheets {
		names = append(names, s.name)
	}
	return names
}

// Sheet returns the workbook with the text of Sheets()[i].
func (f File) Sheet(i int) File {
	f.Text, f.Notes = f.sheets[i].text, nil
	if len(f.sheets) > 1 {
		f.Notes = []string{fmt.Sprintf("of the workbook's %d sheets, only %s was read", len(f.sheets), Quote(f.sheets[i].name))}
	}
	return f
}

// openArchive can trust the sizes, since archive/zip reads no part past its own.
func (f *File) openArchive(raw []byte) (archive *zip.Reader, workbookPart string, err error) {
	archive, err = zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, "", f.Errorf(1, "this workbook or zip archive is damaged; is the file cut off?")
	}
	var unpacked uint64
	for _, part := range archive.File {
		if unpacked += min(part.UncompressedSize64, maxUnpacked+1); unpacked > maxUnpacked {
			return nil, "", f.Errorf(1, "the file unpacks to more than the limit of %d MiB; save the sheet as CSV", maxUnpacked>>20)
		}
	}
	at := slices.IndexFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") })
	if at < 0 {
		return nil, "", f.Errorf(1, "this is a zip archive, but no .xlsx workbook; unpack it, or save the sheet as .xlsx or CSV")
	}
	return archive, archive.File[at].Name, nil
}

func (f *File) readSheets(raw []byte, archive *zip.Reader, workbookPart string) (err error) {
	defer func() { // excelize indexes by numbers that it takes from the file
		if fault := recover(); fault != nil {
			err = fmt.Errorf("it is damaged (%v)", fault)
		}
	}()
	// Equal limits keep excelize from writing temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(raw), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return err
	}
	defer book.Close()
	finder, err := newSpoiltFinder(book, archive, workbookPart)
	if err != nil {
		return err
	}
	room := maxUnpacked
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		spoilt, err := finder.find(name)
		if err != nil {
			return err
		}
		content, err := sheetText(book, name, spoilt, room)
		if err != nil {
			return err
		}
		if room -= len(content); strings.TrimSpace(content) != "" {
			f.sheets = append(f.sheets, sheet{name, content})
		}
	}
	return nil
}

// sheetText gives numbers as they are stored, not rounded as they are shown.
func sheetText(book *excelize.File, name string, spoilt map[[2]int]string, room int) (string, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return "", err
	}
	defer rows.Close()
	var out strings.Builder
	for row := 1; rows.Next(); row++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return "", err
		}
		size := out.Len()
		for _, cell := range cells {
			size += len(cell) + 1
		}
		if size > room {
			return "", fmt.Errorf("its cells hold more than the limit of %d MiB", maxUnpacked>>20)
		}
		for column, cell := range cells {
			out.WriteString(tabbed(cmp.Or(spoilt[[2]int{row, column + 1}], cell)))
		}
		out.WriteByte('\n')
	}
	return out.String(), rows.Error()
}

func tabbed(cell string) string {
	cell = norm.NFC.String(strings.Join(strings.FieldsFunc(tidy.Replace(cell), unicode.IsControl), " "))
	if strings.Contains(cell, `"`) || strings.HasSuffix(cell, "!") || cell == "#N/A" { // #REF! is no comment
		cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell + "\t"
}
