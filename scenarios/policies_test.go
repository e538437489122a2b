package scenarios

import (
	"strings"
	"testing"
)

func TestWholeNetworkPoliciesSayWhatTheyCannotHonour(t *testing.T) {
	for arguments, reason := range map[string]string{
		"network assignment=priced":                         "needs link_delay=0",
		"network assignment=capacity_loss":                  "needs link_delay=0",
		"network repack=yes":                                "needs link_delay=0",
		"network path_choice=highest_slot":                  "needs link_delay=0",
		"elastic assignment=priced path_choice=lowest_slot": "leave path_choice out",
		"elastic assignment=priced reserve=2":               "leave reserve out",
		"elastic assignment=capacity_loss conversion=full":  "cannot honour converters",
		"elastic assignment=capacity_loss converters_at=3":  "cannot honour converters",
	} {
		words := strings.Fields(arguments + " arrivals=1e3")
		s, err := Load(words[0], words[1:])
		if err == nil {
			_, err = s.Run(t.Context(), Options{})
		}
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s: got %v, want an error with %q", arguments, err, reason)
		}
	}
}
