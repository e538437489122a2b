package flexgrid_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

func ExampleReadModulations() {
	file, err := flexgrid.ReadModulations(strings.NewReader("name,maximum_length,spectral_efficiency\nQPSK,2500,2\n16QAM,625,4"), "formats.csv")
	fmt.Println(file.Modulations, err)
	// Output: [{4 625} {2 2500}] <nil>
}

func TestReadBitRates(t *testing.T) {
	for content, want := range map[string]string{
		"rate,format,slots,reach\n400,b,8,90\n100,b,2,90\n100,a,1,50": "[{100 1} {400 1}] [{100 a 1 50} {100 b 2 90} {400 b 8 90}]",
		"rate,weight\n400,1\n200,0\n100,3":                            "[{100 3} {400 1}] []",
		"rate,format,slots\n100,a,1\n100,a,2":                         "f:3: this repeats the entry of line 2",
		"rate,format,slots,weight\n100,a,1,1\n100,b,2,3":              "f:3: 100 Gb/s has another weight",
		"rate,weight\n100,0":                                          "f:2: no rate has a weight",
	} {
		file, err := flexgrid.ReadBitRates(strings.NewReader(content), "f")
		got := fmt.Sprint(file.Sizes, file.Formats)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}
