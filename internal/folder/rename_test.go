package folder

import (
	"errors"
	"io/fs"
	"testing"
)

func TestOnlyAPassingFailureIsTriedAgain(t *testing.T) {
	for failure, want := range map[error]int{fs.ErrPermission: 3, fs.ErrNotExist: 1} {
		tries := 0
		err := retry(func() error {
			if tries++; tries < 3 {
				return failure
			}
			return nil
		}, func(err error) bool { return errors.Is(err, fs.ErrPermission) })
		if tries != want || (err == nil) != (want == 3) {
			t.Errorf("%v: %d tries gave %v", failure, tries, err)
		}
	}
}
