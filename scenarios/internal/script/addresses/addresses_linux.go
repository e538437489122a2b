package addresses

import (
	"io"
	"log"
	"syscall"
)

func init() {
	const reservation = 1 << 32
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur/8 >= reservation { // an eighth will not be missed
		return
	}
	output := log.Writer()
	log.SetOutput(io.Discard)                                                                                   // for Starlark's complaint
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: min(limit.Cur, reservation), Max: limit.Max}) // a soft limit may always move below the hard one
	restore = func() {
		_ = syscall.Setrlimit(syscall.RLIMIT_AS, &limit)
		log.SetOutput(output)
	}
}
