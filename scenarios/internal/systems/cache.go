package systems

import (
	"cmp"
	"errors"
	"strings"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/script"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// inputFiles keeps what a scenario has read. All points of a sweep thus see the
// same content, the one whose hash is recorded, even if a file changes meanwhile.
type inputFiles struct {
	mutex   sync.Mutex
	routed  map[routedName]*routedNetwork
	shapes  map[string]input[keys.Law]
	pythons map[string]input[struct{}]
	scripts map[string]input[*script.Script]

	modulations, bitRates map[string]input[flexgrid.File]
}

// input is what was made of a file.
type input[T any] struct {
	value  T
	sha256 string
	notes  []string
}

// readOnce returns what a key's file holds, and makes it part of the point's identity.
func readOnce[T any](p *Point, cache *map[string]input[T], key keyed, name string, read func(path string) (input[T], error)) (T, error) {
	p.setup.files.mutex.Lock()
	defer p.setup.files.mutex.Unlock()
	found, known := (*cache)[name]
	if !known {
		var err error
		if found, err = read(p.setup.Locate(name)); err != nil {
			return found.value, p.blame(key, err)
		}
		if *cache == nil {
			*cache = map[string]input[T]{}
		}
		(*cache)[name] = found
	}
	p.Inputs[name] = found.sha256
	p.noteFiles(found.notes)
	return found.value, nil
}

// Locate gives the path from which to read a file that a key names.
func (s *Setup) Locate(name string) string {
	return cmp.Or(s.Copies[name], keys.Within(s.Folder, name))
}

// noteFiles adds a reader's notes as they would be without copies.
func (p *Point) noteFiles(notes []string) {
	for _, note := range notes {
		for name, path := range p.setup.Copies {
			note = strings.ReplaceAll(note, path, keys.Within(p.setup.Folder, name))
		}
		p.Warn(note)
	}
}

// blame names the key of a file that could not be read, unless the error names a line of it.
func (p *Point) blame(key keyed, err error) error { return p.blameKey(key.param().Key, err) }

func (p *Point) blameKey(key string, err error) error {
	if located, ok := errors.AsType[*text.Error](err); ok && located.Line > 0 {
		return keys.BadInput(err)
	}
	return p.setup.sources().Given(p.Params, key).Fault(key + ": " + err.Error())
}
