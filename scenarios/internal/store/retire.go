package store

import (
	"errors"
	"io/fs"
	"os"

	"github.com/lambdaloss/lambdaloss/internal/folder"
)

// Has reports whether a job has a record, sound or not.
func (s Store) Has(id string) bool {
	_, err := os.Lstat(s.recordPath(id))
	return !errors.Is(err, fs.ErrNotExist)
}

// Retire moves a job's record out of the way, in place of the last one that was.
func (s Store) Retire(id string) error {
	if err := folder.Rename(s.recordPath(id), s.recordPath(id)+".earlier"); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil // another shard was quicker
}
