package memory

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestTheLeastLimitOfAGroupAndThoseAboveItHolds(t *testing.T) {
	for groups, want := range map[string]float64{"0::/job/step\n": 3e9, "4:cpu:/job\n3:memory:/job\n": 2e9, "0::/\n": math.Inf(1), "": math.Inf(1)} {
		root := fstest.MapFS{
			"proc/self/cgroup":                               {Data: []byte(groups)},
			"sys/fs/cgroup/job/memory.max":                   {Data: []byte("3000000000\n")},
			"sys/fs/cgroup/job/step/memory.max":              {Data: []byte("max\n")},
			"sys/fs/cgroup/memory/job/memory.limit_in_bytes": {Data: []byte("2000000000\n")},
		}
		if got := groupLimit(root); got != want {
			t.Errorf("%q: got %g, want %g", groups, got, want)
		}
	}
}
