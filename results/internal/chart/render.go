// Package chart draws figures on gonum/plot's canvases, and knows nothing of
// campaigns. It lays out its own axes, because plot.Plot cannot align a panel
// with an error strip, share a legend between panels or raise an exponent.
package chart

import (
	"bytes"
	"errors"
	"image/png"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const dotsPerInch = 200

// Equal figures are to be equal bytes, and vgpdf hides its document, so only the defaults can be set.
func init() {
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultCatalogSort(true)
}

// Drawing is a [Plot] or an [Atlas].
type Drawing interface {
	// layout returns the size in points, and a function that draws at that size.
	layout() (width, height float64, draw func(pen))
}

// Image is a drawing in each format.
type Image struct {
	SVG, PDF, PNG []byte
}

// Render draws in every format.
func Render(d Drawing) (Image, error) {
	width, height, draw := d.layout()
	w, h := vg.Length(width), vg.Length(height)
	vector, page := vgsvg.New(w, h), vgpdf.New(w, h)
	raster := vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dotsPerInch))
	for _, canvas := range []vg.Canvas{vector, pdfText{page}, outlinedText{raster}} {
		p := pen{canvas, height}
		p.fill(white, polygon(box{0, 0, width, height}.corners()...))
		draw(p)
	}
	var svg, pdf, bitmap bytes.Buffer
	_, svgErr := vector.WriteTo(&svg)
	_, pdfErr := page.WriteTo(&pdf)
	pngErr := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&bitmap, raster.Image())
	return Image{portable(svg.Bytes()), pdf.Bytes(), bitmap.Bytes()}, errors.Join(svgErr, pdfErr, pngErr)
}
