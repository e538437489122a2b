package text_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook has a cover sheet, and then the rows from cell B2 on, shown without decimals.
func workbook(t testing.TB, rows ...[]any) []byte {
	book := excelize.NewFile()
	must(t, book.SetCellValue("Sheet1", "A1", "Cover"))
	_, err := book.NewSheet("Data")
	must(t, err)
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(t, err)
	must(t, book.SetColStyle("Data", "B:D", rounded))
	for i, row := range rows {
		must(t, book.SetSheetRow("Data", fmt.Sprint("B", i+2), &row))
	}
	out, err := book.WriteToBuffer()
	must(t, err)
	return out.Bytes()
}

func TestOpenTableReadsTextAndWorkbooksAlike(t *testing.T) {
	for _, raw := range [][]byte{
		[]byte("load,blocking\n1.125,0.007\n"),
		[]byte("Measured in 2024\nload blocking\n1.125 0.7% // why\n"),
		[]byte("Measured;\n\nload;blocking\n1,125;0,7 %\n"),
		[]byte("load,blocking\n# \xbd\xda\xb5\xe3\n1.125,7e-3 # why\n"),
		workbook(t, []any{"Measured"}, []any{"load", "blocking\n"}, []any{1.125, "0,7%"}),
	} {
		path := filepath.Join(t.TempDir(), "table")
		must(t, os.WriteFile(path, raw, 0o600))
		table, err := text.OpenTable(path, 1<<20)
		must(t, err)
		header, body := table.HeaderAndBody()
		load, err := table.Number(body[0], 0)
		must(t, err)
		blocking, err := table.Quantity(body[0], 1)
		must(t, err)
		if fmt.Sprint(header.Cells) != "[load blocking]" || len(body) != 1 || load != 1.125 || blocking != 0.007 {
			t.Errorf("%.40q: got %q, %v, %v", raw, header.Cells, load, blocking)
		}
	}
}

func TestWorkbookFaults(t *testing.T) {
	archive := func(size int) []byte {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		_, err := w.CreateRaw(&zip.FileHeader{Name: "part", UncompressedSize64: uint64(size)})
		must(t, err)
		must(t, w.Close())
		return out.Bytes()
	}
	long, row := strings.Repeat("x", 32_000), []any{}
	for range 2200 {
		row = append(row, long)
	}
	for want, raw := range map[string][]byte{
		"no .xlsx workbook":           archive(0),
		"unpacks to more than":        archive(65 << 20),
		"cut off":                     workbook(t, []any{1})[:500],
		"cells hold more than the li": workbook(t, row),
	} {
		_, err := text.DecodeAny("f", raw)
		wantError(t, err, want)
	}
}
