package report

import (
	"errors"
	"fmt"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/figures"
)

// Figure chooses one particular figure. A field that is left empty gets what suits
// the campaign, so the zero value is overall blocking against the last swept key.
type Figure struct {
	// X is the swept key for the x axis, or "link" or "size" for those scopes.
	X string
	// Metrics and Scopes choose the measures. A comparison also has the metric
	// "difference", and dimensioning has "answer".
	Metrics, Scopes []string
	// Models names those to draw, or is just "none".
	Models []string
	// Where keeps only some points. Each entry is a swept key with values, as in "degree=2,4".
	Where []string
	// XScale and YScale are "linear" or "log".
	XScale, YScale string
	// YLow and YHigh are the ends of the y axis, unless both are zero.
	YLow, YHigh    float64
	XLabel, YLabel string
	// Width and Height are in inches.
	Width, Height float64
}

// Image is a figure in each format.
type Image struct {
	SVG, PDF, PNG []byte
	// Caption explains the figure, and says what it leaves out.
	Caption string
}

// Draw makes the figure of a campaign. Its axes have no units, which only a folder knows.
func (f Figure) Draw(c *results.Campaign) (*Image, error) {
	figure, err := f.of(figures.Source{Campaign: c})
	if err != nil {
		return nil, err
	}
	image, err := chart.Render(figure.Drawing)
	if err != nil {
		return nil, err
	}
	if len(image.Lacking) > 0 {
		figure.Caption += " " + lackingNotice(image.Lacking)
	}
	return &Image{SVG: image.SVG, PDF: image.PDF, PNG: image.PNG, Caption: figure.Caption}, nil
}

func (f Figure) of(source figures.Source) (figures.Figure, error) {
	if source.Campaign == nil || len(source.Points) == 0 {
		return figures.Figure{}, errors.New("there are no results to draw")
	}
	return figures.Custom(source, figures.Choice(f))
}

func lackingNotice(lacking []rune) string {
	const mostShown = 10
	return fmt.Sprintf("No installed font has characters such as %s, so the PDF and PNG figures give their code points. "+
		"Install one, such as Noto Sans CJK, and run report again.", string(lacking[:min(len(lacking), mostShown)]))
}
