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

const dotsPerInch = 300

// Equal figures are to be equal bytes, and vgpdf hides its document, so only the defaults can be set.
func init() {
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultCatalogSort(true)
}

// Drawing is a [Plot] or an [Atlas].
type Drawing interface {
	// Narrow returns the drawing as it fits a phone.
	Narrow() Drawing
	// layout returns the size in points, and a function that draws at that size.
	layout() (width, height float64, draw func(pen))
}

// Image is a drawing in each format.
type Image struct {
	SVG, PDF, PNG []byte
	// Lacking lists the characters that no installed font has. PDF and PNG give their code points.
	Lacking []rune
}

// Render draws in every format.
func Render(d Drawing) (Image, error) {
	width, height, draw := d.layout()
	image, w, h := Image{}, vg.Length(width), vg.Length(height)
	vector, page := vgsvg.New(w, h), vgpdf.New(w, h)
	raster := vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dotsPerInch))
	for _, canvas := range []vg.Canvas{vector, pdfText{outlinedText{page, &image.Lacking}}, outlinedText{raster, &image.Lacking}} {
		paint(canvas, width, height, draw)
	}
	var svg, pdf, bitmap bytes.Buffer
	_, svgErr := vector.WriteTo(&svg)
	_, pdfErr := page.WriteTo(&pdf)
	pngErr := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&bitmap, raster.Image())
	image.SVG, image.PDF, image.PNG = portable(svg.Bytes()), pdf.Bytes(), bitmap.Bytes()
	return image, errors.Join(svgErr, pdfErr, pngErr)
}

// Height is that of a drawing, in points.
func Height(d Drawing) float64 {
	_, height, _ := d.layout()
	return height
}

// SVG draws in that format alone.
func SVG(d Drawing) ([]byte, error) {
	width, height, draw := d.layout()
	vector := vgsvg.New(vg.Length(width), vg.Length(height))
	paint(vector, width, height, draw)
	var svg bytes.Buffer
	_, err := vector.WriteTo(&svg)
	return portable(svg.Bytes()), err
}

func paint(canvas vg.Canvas, width, height float64, draw func(pen)) {
	p := pen{canvas, height}
	p.fill(white, polygon(box{0, 0, width, height}.corners()...))
	draw(p)
}
