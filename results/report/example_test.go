package report_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/lambdaloss/lambdaloss/results/report"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func Example() {
	dir, err := os.MkdirTemp("", "study")
	if err != nil {
		log.Fatal(err)
	}
	s, err := scenarios.Load("port", []string{"load=0.5,0.6,...,0.9"})
	if err == nil {
		_, err = s.Model(context.Background(), scenarios.Options{Out: dir})
	}
	if err != nil {
		log.Fatal(err)
	}

	r, err := report.Open(dir, nil)
	if err != nil {
		log.Fatal(err)
	}
	figure, err := r.Add(report.Figure{Metrics: []string{"time_congestion"}, YScale: "linear"})
	if err != nil {
		log.Fatal(err)
	}
	page, err := r.Write(context.Background())
	fmt.Println(filepath.Base(figure), filepath.Base(page), err, os.RemoveAll(dir))
	// Output: custom-time_congestion-by-load index.html <nil> <nil>
}

func ExampleFigure_Draw() {
	s, err := scenarios.Load("port", []string{"fibres=2,4", "load=0.5,0.6,...,0.9"})
	if err != nil {
		log.Fatal(err)
	}
	c, err := s.Model(context.Background(), scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	image, err := report.Figure{Models: []string{"engset-overflow"}, Width: 3.5, Height: 2.5}.Draw(c)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4s %s\n", image.PDF, image.Caption)
	// Output: %PDF Overall blocking.
}
