package keys

import (
	"fmt"
	"strings"
	"testing"
)

var (
	number  = &Key{Kind: Real, Min: 0, Max: 1000}
	count   = &Key{Kind: Count, Min: 1, Max: 1e9}
	seconds = &Key{Kind: Seconds, Max: 100, Words: []string{"length"}}
	word    = &Key{Words: []string{"first_fit", "random"}}
	shape   = &Key{Kind: Period}
)

func TestListsAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		key         *Key
		typed, want string
	}{
		{number, "0.1,0.2,...,0.5", "0.1 0.2 0.3 0.4 0.5"},
		{number, "0.3, 0.2, …, 0", "0.3 0.2 0.1 0"},
		{number, "0.9,0.6,...,0", "0.9 0.6 0.3 0"},
		{number, "1e-3,1e-4,...,1e-6", "0.001 0.0001 1e-05 1e-06"},
		{number, "0,1;0,25", "0.1 0.25"},
		{number, "60,150", "60 150"},
		{number, "0, 8", "0 8"},
		{number, "0,1,2", "0 1 2"},
		{number, "0,0.5,...,2", "0 0.5 1 1.5 2"},
		{count, "2,4,8,...,64", "2 4 8 16 32 64"},
		{count, "2,4,...,8", "2 4 6 8"},
		{count, "1,2,3,...,8", "1 2 3 4 5 6 7 8"},
		{count, "1e7, 20_000_000", "10000000 20000000"},
		{seconds, "10ms, 5 µs, 2s, Length", "0.01 5e-06 2 length"},
		{seconds, "0,10ms", "0 0.01"},
		{word, "First-Fit,RANDOM", "first_fit random"},
		{shape, "Exponential,gamma:.250,det", "exp gamma:0.25 det"},
	} {
		if got, err := c.key.ParseList(c.typed); err != nil || fmt.Sprint(got) != "["+c.want+"]" {
			t.Errorf("%q gives %v, %v; want %s", c.typed, got, err, c.want)
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for _, c := range []struct {
		key         *Key
		typed, want string
	}{
		{number, "0,8", "decimal comma"},
		{number, "0,1,0,2", "decimal comma"},
		{number, "1,05", "decimal comma"},
		{count, "10,000", "thousands separator"},
		{shape, "gamma:0,25", "decimal comma"},
		{number, "NaN", "not a number"},
		{number, "-1", "from 0 to 1000"},
		{number, "", "missing"},
		{number, "1,1", "twice"},
		{number, "1,...,5", "two numbers before"},
		{number, "1,2,...", "one after"},
		{number, "1,3,...,8", "neither equal steps"},
		{number, "2,1,...,5", "neither equal steps"},
		{count, "1,2,4,7,...,13,14,...,1e9", "limit"},
		{count, "1,2,5,10,...,22", "neither equal steps"},
		{count, "2.5", "whole number"},
		{word, "randon", "did you mean random?"},
		{shape, "gama:2", "did you mean gamma?"},
		{shape, "gamma", "missing"},
		{shape, "pareto:1", "out of range"},
	} {
		if got, err := c.key.ParseList(c.typed); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, %v; want %q", c.typed, got, err, c.want)
		}
	}
}
