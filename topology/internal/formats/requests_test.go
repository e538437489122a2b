package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func checkFormats(t *testing.T, parse func(text.File) ([]Format, []string, error), write func(Format) string, readings []reading) {
	t.Helper()
	for _, c := range readings {
		formats, notes, err := parse(file(c.content))
		var parts []string
		for _, f := range formats {
			parts = append(parts, write(f))
		}
		c.check(t, strings.Join(parts, " "), notes, err)
	}
}

func TestModulations(t *testing.T) {
	checkFormats(t, ParseModulations, func(f Format) string { return fmt.Sprintf("%g:%g", f.Bits, f.ReachKm) }, []reading{
		{content: "name,maximum_length,spectral_efficiency,minimum_osnr\nQPSK,2500,2.5,12", want: "2.5:2500", note: `"minimum_osnr" was not read`},
		{content: "Formats\nBits per symbol;Reach (miles)\n1,5;1000\n1;inf", want: "1.5:1609.344 1:+Inf", note: "title"},
		{content: "# format reach\nBPSK 4000\n16-QAM 500", want: "1:4000 4:500", note: "formats' names"},
		{content: linkJSON(`, "length": 5`, `, "modulations": [{"name": "slow", "maxRange": 3000.0, "M": 4.0}]`), want: "2:3000", note: "size of the constellation"},
		{content: `{"QPSK": {"reach": 2000}, "8QAM": {"reach": 1000}}`, want: "2:2000 3:1000", note: "formats' names"},
		{content: `<ons><modulation type="QPSK" maxDistance="4000"/></ons>`, want: "2:4000", note: "formats' names"},
		{content: "name,level,reach\n8QAM,8,150\nQPSK,4,250", want: "3:150 2:250", note: "formats' names"},
		{content: "name,bits,reach\na,4,150\nb,2,250\nTotal,6,400", want: "4:150 2:250", note: "line 4 sums up"},
		{content: "level,reach\n4,150\n2,250", want: "4:150 2:250"},
		{content: `{"unit": "m", "guardBand": 2, "formats": [{"bits": 2, "reach": 5000}]}`, want: "2:5", note: `"guardBand" (set guard_slots)`},
		{content: "[{\"bits\": 2, \"reach\": 50},\n{\"bits\": 1, \"reach\": null}]", want: `!f:2: "reach" must be`},
		{content: "name,bit_rate,slots,reach\nQPSK,100,4,250", want: "!bit_rates=FILE"},
		{content: "name,reach\nslow,300", want: "!f:2: the bits per symbol"},
		{content: "bits,reach\n2,300\n4,", want: `!f:3: "reach" must be a number above 0`},
		{content: "bits,reach\n2,300\n4", want: "!cut off"},
		{content: "4,300\n2,700", want: "!name,bits,reach"},
		{content: `{"100": [{"QPSK": {"slots": 4, "reach": 2000}}]}`, want: "!bit_rates=FILE"},
	})
}

func TestBitRates(t *testing.T) {
	write := func(f Format) string {
		return fmt.Sprintf("%g*%g/%s:%g:%g", f.Gbps, f.Weight, f.Name, f.Slots, f.ReachKm)
	}
	checkFormats(t, ParseBitRates, write, []reading{
		{content: `{"10": [{"a": {"slots": 1, "reach": 50}}, {"b": {"slots": 2, "reach": 90}}], "2.5": [{"a": {"slots": 1, "reach": 70}}]}`, want: "10*1/a:1:50 10*1/b:2:90 2.5*1/a:1:70"},
		{content: `{"set": {"25G": {"QPSK": {"max_length": 500, "slots_needed": 1, "snr": 9}}}}`, want: "25*1/QPSK:1:500", note: `"snr" was not read`},
		{content: `[{"bitrate": 100, "modulation": "QPSK", "slots": 4}]`, want: "100*1/QPSK:4:+Inf"},
		{content: "bit_rate,format,slots,reach\n100 Gb/s,QPSK,4,2000", want: "100*1/QPSK:4:2000"},
		{content: "rate,share\n1e11,75%\n4e11,25%", want: "100*0.75/:0:0 400*0.25/:0:0", note: "b/s"},
		{content: `{"100": [{"QPSK": [{"C": {"slots": 1, "reach": 90}, "L": {"slots": 1, "reach": 80}}]}]}`, want: "!by band"},
		{content: "{\"10\": [{\"a\": {\"slots\": 1, \"reach\": 5}}],\n\"40\": []}", want: `!f:2: "40" has no "slots"`},
		{content: "{\"10\": [{\"a\": {\"slots\": 1, \"reach\": 5},\n\"b\": {\"slots\": 2}}]}", want: `!f:2: "reach" must be`},
		{content: `{"10": [{"a": {"slots": 1.5, "reach": 5}}]}`, want: "!whole number"},
		{content: `{"100": [{"QPSK": [{"C": {"slots": 1, "reach": 90}}]}]}`, want: "100*1/QPSK:1:90"},
		{content: `{"10": [{"a": {"slots": 2, "reach": 5}, "b": {"slots": 1, "reach": 0}}]}`, want: "10*1/a:2:5", note: "reach of 0"},
		{content: `{"10": [{"b": {"slots": 1, "reach": 0}}]}`, want: "!above 0"},
		{content: "100\n400", want: "100*1/:0:0 400*1/:0:0"},
		{content: `{"nodes": []}`, want: "!found no bit rates"},
	})
}

func FuzzRequests(f *testing.F) {
	f.Add(`{"10": [{"a": {"slots": 1, "reach": 50}}]}`)
	f.Add("name,bits,reach,rate,slots\nQPSK,2,300,100,4")
	f.Fuzz(func(t *testing.T, content string) {
		modulations, _, _ := ParseModulations(file(content))
		rates, _, _ := ParseBitRates(file(content))
		if !all(modulations, func(f Format) bool { return f.Bits > 0 && f.ReachKm > 0 }) || !all(rates, func(f Format) bool { return f.Gbps > 0 }) {
			t.Errorf("got %v and %v", modulations, rates)
		}
	})
}
