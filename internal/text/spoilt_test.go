package text_test

import (
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func TestSpoiltCellsAreRefusedWhenRead(t *testing.T) {
	styled := func(style excelize.Style) func(*excelize.File) {
		return func(book *excelize.File) {
			index, err := book.NewStyle(&style)
			must(t, err)
			must(t, book.SetCellStyle("Sheet1", "C2", "C2", index))
		}
	}
	custom := func(code string) func(*excelize.File) { return styled(excelize.Style{CustomNumFmt: &code}) }
	formula := func(stored any, uncalculated bool) func(*excelize.File) {
		return func(book *excelize.File) {
			must(t, book.SetCellValue("Sheet1", "C2", stored))
			must(t, book.SetCellFormula("Sheet1", "C2", "B2*2"))
			must(t, book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: &uncalculated}))
		}
	}
	for name, c := range map[string]struct {
		change func(*excelize.File)
		fault  string
	}{
		"built-in date":      {styled(excelize.Style{NumFmt: 16}), "cell C2 holds a date"},
		"custom date":        {custom("dd.mm."), "cell C2 holds a date"},
		"unit in the format": {custom(`[Red]0.0 "days"`), ""},
		"duration":           {custom("[h]:mm:ss"), ""},
		"no value":           {formula(nil, false), "cell C2 holds a formula"},
		"stand-in value":     {formula(0, true), "cell C2 holds a formula"},
		"calculated zero":    {formula(0, false), ""},
		"stored value":       {formula(14, true), ""},
	} {
		t.Run(name, func(t *testing.T) {
			book := excelize.NewFile()
			must(t, book.SetSheetRow("Sheet1", "B2", &[]int{7, 46143}))
			c.change(book)
			raw, err := book.WriteToBuffer()
			must(t, err)
			file, err := text.DecodeAny("f", raw.Bytes())
			must(t, err)
			table, err := text.ReadTable(file)
			must(t, err)
			_, err = table.Number(table.Rows[0], 0)
			must(t, err)
			if _, err = table.Number(table.Rows[0], 1); c.fault == "" {
				must(t, err)
			} else {
				wantError(t, err, c.fault)
			}
		})
	}
}
