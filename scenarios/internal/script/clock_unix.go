//go:build unix

package script

import (
	"syscall"
	"time"
)

// processorTime is what the process has used so far, on all cores.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // only bad arguments make it fail
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
