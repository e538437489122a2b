package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/metrics"
	"strconv"
	"strings"
	"syscall"
)

func available() float64 {
	root := os.DirFS("/")
	most := groupLimit(root)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		most = min(most, (float64(machine.Totalram)+float64(machine.Totalswap))*float64(machine.Unit))
	}
	var addresses syscall.Rlimit
	if pages := firstNumber(root, "proc/self/statm"); syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) == nil && !math.IsInf(pages, 1) {
		// What the heap has mapped so far can be used again.
		heap := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
		metrics.Read(heap)
		const arena = 64 << 20 // the heap's current one, which is reserved and mostly unused
		most = min(most, float64(addresses.Cur)-pages*float64(os.Getpagesize())+float64(heap[0].Value.Uint64())+arena)
	}
	return most
}

// groupLimit is the least limit of the process's control group and those above it, as containers and Slurm set them.
func groupLimit(root fs.FS) float64 {
	most := math.Inf(1)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it, there is no limit
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		name := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller] // versions 2 and 1
		for group, last := path.Clean("/"+group), false; name != "" && !last; group, last = path.Dir(group), group == "/" {
			most = min(most, firstNumber(root, path.Join("sys/fs/cgroup", controller, group, name)))
		}
	}
	return most
}

// firstNumber is infinite for a file that is absent or says "max".
func firstNumber(root fs.FS, name string) float64 {
	content, _ := fs.ReadFile(root, name)
	word, _, _ := strings.Cut(strings.TrimSpace(string(content)), " ")
	if x, err := strconv.ParseFloat(word, 64); err == nil {
		return x
	}
	return math.Inf(1)
}
