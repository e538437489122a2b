package scenarios

import (
	"fmt"
	"strings"
	"testing"
)

// BenchmarkArrival is for profiles; "make bench" gives the ratios to the baseline.
func BenchmarkArrival(b *testing.B) {
	for _, workload := range [][2]string{
		{"port", "port"},
		{"gamma", "port on_period=gamma:0.25 off_period=gamma:0.25"},
		{"node", "node"},
		{"hybrid", "hybrid sources=30 wavelengths=10 burst_load=0.15 circuit_load=0.15"},
		{"network", "network erlangs=100"},
		{"instant", "network erlangs=100 link_delay=0 assignment=first_fit"},
		{"elastic", "elastic"},
		{"tandem", "tandem"},
	} {
		b.Run(workload[0], func(b *testing.B) {
			words := strings.Fields(fmt.Sprint(workload[1], " arrivals=", max(b.N, 100)))
			s, err := Load(words[0], words[1:])
			if err == nil {
				_, err = s.Run(b.Context(), Options{Workers: 1})
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
