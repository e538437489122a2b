package folder

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"
)

// Rename waits out the moment for which Windows refuses to replace a file that is open elsewhere.
func Rename(from, to string) error {
	return retry(func() error { return os.Rename(from, to) }, func(err error) bool {
		const sharingViolation = syscall.Errno(32)
		return runtime.GOOS == "windows" && (errors.Is(err, fs.ErrPermission) || errors.Is(err, sharingViolation))
	})
}

// retry gives up after about two seconds.
func retry(try func() error, passing func(error) bool) error {
	err := try()
	for wait := time.Millisecond; err != nil && passing(err) && wait < 2*time.Second; wait *= 2 {
		time.Sleep(wait)
		err = try()
	}
	return err
}
