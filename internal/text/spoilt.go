package text

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A spoilt cell of a workbook looks like a number but has none to give. In the
// sheet's text it stands as one of these marks, which passes for a number while a
// table's shape is found, and is refused when it is read. So a date in a title or
// in an unused column does no harm.
const dateMark, formulaMark = "(the date in cell %s)", "(the formula in cell %s)"

var spoiltMark = regexp.MustCompile(`^\(the (date|formula) in cell ([A-Z]+\d+)\)$`)

// Spoilt says what is wrong with a workbook's cell that became a date, or holds
// only a formula. It returns nil for any other cell.
func Spoilt(cell string) error {
	if !strings.HasPrefix(cell, "(the ") {
		return nil
	}
	switch match := spoiltMark.FindStringSubmatch(cell); {
	case match == nil:
		return nil
	case match[1] == "date":
		return fmt.Errorf("cell %s holds a date, which a spreadsheet makes of entries such as 1.5 or 1-2; format the cell as a number or as text, and type it again", match[2])
	default:
		return fmt.Errorf("cell %s holds a formula without its value; open the workbook in a spreadsheet program, recalculate it and save it", match[2])
	}
}

// spoiltFinder reads the sheets' XML itself, since excelize tells a cell's style
// and formula only after it has loaded the whole sheet, empty cells included.
type spoiltFinder struct {
	book    *excelize.File
	archive *zip.Reader
	parts   map[string]string // by sheet
	dated   map[int]bool      // by style, as far as known
	// uncalculated says that a program wrote the workbook, which may store 0 for every formula.
	uncalculated bool
}

func newSpoiltFinder(book *excelize.File, archive *zip.Reader, workbookPart string) (*spoiltFinder, error) {
	var workbook struct {
		Sheets []struct {
			Name     string `xml:"name,attr"`
			Relation string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	var relations struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder, name := path.Split(strings.ReplaceAll(workbookPart, `\`, "/"))
	listing, listErr := fs.ReadFile(archive, path.Join(".", folder, name))
	related, relateErr := fs.ReadFile(archive, path.Join(".", folder, "_rels", name+".rels"))
	if err := cmp.Or(listErr, relateErr, partDecoder(listing).Decode(&workbook), partDecoder(related).Decode(&relations)); err != nil {
		return nil, err
	}
	targets := make(map[string]string)
	for _, relation := range relations.List {
		target := strings.ReplaceAll(relation.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		targets[relation.ID] = strings.TrimPrefix(target, "/")
	}
	f := &spoiltFinder{book, archive, make(map[string]string), make(map[int]bool), workbook.Calculation.OnLoad}
	for _, sheet := range workbook.Sheets {
		f.parts[sheet.Name] = targets[sheet.Relation]
	}
	return f, nil
}

func partDecoder(content []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	return decoder
}

// storedCell is a cell as a sheet's XML has it.
type storedCell struct {
	Name    string    `xml:"r,attr"`
	Style   int       `xml:"s,attr"`
	Type    string    `xml:"t,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
}

// find returns the marks of a sheet's spoilt cells, by row and column from 1.
func (f *spoiltFinder) find(sheet string) (map[[2]int]string, error) {
	content, err := fs.ReadFile(f.archive, f.parts[sheet])
	if err != nil {
		return nil, err
	}
	marks, decoder := make(map[[2]int]string), partDecoder(content)
	for row, column := 0, 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return marks, nil
		} else if err != nil {
			return nil, err
		}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "row":
			row, column = row+1, 0
		case "c":
			var cell storedCell
			if err := decoder.DecodeElement(&cell, &start); err != nil {
				return nil, err
			}
			if column++; cell.Name != "" { // else it follows the one before
				column, row, _ = excelize.CellNameToCoordinates(cell.Name)
			}
			if mark := f.mark(cell); mark != "" {
				name, _ := excelize.CoordinatesToCellName(column, row)
				marks[[2]int{row, column}] = fmt.Sprintf(mark, name)
			}
		}
	}
}

func (f *spoiltFinder) mark(c storedCell) string {
	value := ""
	if c.Value != nil {
		value = *c.Value
	}
	emptyText := c.Type == "str" && c.Value != nil && !f.uncalculated // as IF(A1, 5, "") gives
	switch {
	case c.Formula != nil && (value == "" && !emptyText || value == "0" && f.uncalculated):
		return formulaMark
	case value != "" && (c.Type == "d" || (c.Type == "" || c.Type == "n") && f.showsDate(c.Style)):
		return dateMark
	}
	return ""
}

var (
	formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general|standard)`)
	// Minutes are m too, and a time of day may well be a duration.
	datePart = regexp.MustCompile(`(?i)[dy]|mmm`)
)

func (f *spoiltFinder) showsDate(index int) bool {
	dated, known := f.dated[index]
	if known {
		return dated
	}
	if style, err := f.book.GetStyle(index); err == nil && style.CustomNumFmt != nil {
		dated = datePart.MatchString(formatLiteral.ReplaceAllString(*style.CustomNumFmt, ""))
	} else if err == nil { // the built-in formats of ECMA-376, the East Asian ones included
		id := style.NumFmt
		dated = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
	}
	f.dated[index] = dated
	return dated
}
