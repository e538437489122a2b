package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/version"
)

const workFolder = "work"

// work is what one process has done of an unfinished job. Only the version that wrote it can go on from it.
type work struct {
	Version string          `json:"version"`
	Entries journal.Entries `json:"entries"`
}

func (s Store) workPath(id string) string { return filepath.Join(s.Dir, workFolder, filepath.Base(id)) }

// SaveWork keeps the state of a running job, under the name of the share that is computed here.
func (s Store) SaveWork(id, share string, entries journal.Entries) error {
	err := writeSealed(filepath.Join(s.workPath(id), share+".json"), plainJSON(work{version.String(), entries}))
	if errors.Is(err, fs.ErrNotExist) { // another process has just finished a job, and cleared up
		err = writeSealed(filepath.Join(s.workPath(id), share+".json"), plainJSON(work{version.String(), entries}))
	}
	return err
}

// LoadWork returns what was saved of a job under that name, and what under others.
func (s Store) LoadWork(id, share string) (own, others journal.Entries) {
	files, _ := os.ReadDir(s.workPath(id)) // mostly there is none
	others = journal.Entries{}
	for _, file := range files {
		if filepath.Ext(file.Name()) != ".json" {
			continue
		}
		var w work
		path := filepath.Join(s.workPath(id), file.Name())
		err := readSealed(path, func(content *io.SectionReader) error { return json.NewDecoder(content).Decode(&w) })
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			s.Notify(fmt.Sprintf("%v; that work has to be done again", err))
		case w.Version != version.String():
			s.Notify(fmt.Sprintf("%s is the unfinished work of lambdaloss %s, and has to be done again", path, w.Version))
		case file.Name() == share+".json":
			own = w.Entries
		default:
			for step, data := range w.Entries {
				if len(data) > len(others[step]) { // a step's state grows as it goes on
					others[step] = data
				}
			}
		}
	}
	return own, others
}

// HasWork reports whether any work of a job is saved.
func (s Store) HasWork(id string) bool {
	_, err := os.Stat(s.workPath(id))
	return err == nil
}

// dropWork ignores failures, since a leftover is harmless.
func (s Store) dropWork(id string) {
	if s.HasWork(id) {
		_ = os.RemoveAll(s.workPath(id))
		_ = os.Remove(filepath.Join(s.Dir, workFolder)) // only if it is empty
	}
}
