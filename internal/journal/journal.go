// Package journal lets a long computation go on where it was stopped. The
// computation must be deterministic, and name its steps. Run again with the saved
// entries, it skips the steps that were finished and resumes the one that was not.
package journal

import (
	"bytes"
	"encoding/gob"
	"errors"
	"maps"
	"strings"
	"sync"
)

// Entries are encoded steps, by their paths.
type Entries map[string][]byte

// Journal is the steps of one computation, or of a part of it. A nil journal keeps nothing.
type Journal struct {
	// Shard, from 1 to Shards, is the share of the pieces that is computed here. With
	// no Shards all are, and with Shards but no Shard none.
	Shard, Shards int

	path string
	book *book
}

// book holds the steps of a journal and of all its parts.
type book struct {
	mutex sync.Mutex
	// own encodes each entry only when it is saved, which most never are.
	own    map[string]func() []byte
	others Entries
}

// ErrShared ends a computation that lacks only the pieces of other shards.
var ErrShared = errors.New("other shards have yet to add their replications")

// New starts from the entries that were saved here, and those that other shards saved.
func New(own, others Entries) *Journal {
	b := &book{own: map[string]func() []byte{}, others: others}
	for path, data := range own {
		b.own[path] = func() []byte { return data }
	}
	return &Journal{book: b}
}

// Entries returns what to save. It may be called while the computation runs.
func (j *Journal) Entries() Entries {
	entries := Entries{}
	if !j.keeps() {
		return entries
	}
	j.book.mutex.Lock()
	own := maps.Clone(j.book.own)
	j.book.mutex.Unlock()
	for path, encode := range own {
		entries[path] = encode()
	}
	return entries
}

func (j *Journal) keeps() bool { return j != nil && j.book != nil }

// Within is the part of the journal that keeps its steps under a name.
func (j *Journal) Within(name string) *Journal {
	if j == nil {
		return nil
	}
	part := *j
	part.path += "/" + name
	return &part
}

// Step returns what compute gave the last time, or else calls it with a part of the journal. The
// result then replaces all that compute has kept there. It must not be changed afterwards.
func Step[T any](j *Journal, name string, compute func(*Journal) (T, error)) (T, error) {
	if result, found := Load[T](j, name); found {
		return result, nil
	}
	part := j.Within(name)
	result, err := compute(part)
	if err == nil && j.keeps() {
		j.book.mutex.Lock()
		defer j.book.mutex.Unlock()
		maps.DeleteFunc(j.book.own, func(path string, _ func() []byte) bool { return strings.HasPrefix(path, part.path+"/") })
		j.book.own[part.path] = func() []byte { return encode(&result) }
	}
	return result, err
}

// Keep has a value saved from now on. The lock guards it against changes.
func Keep[T any](j *Journal, name string, value *T, lock sync.Locker) {
	if !j.keeps() {
		return
	}
	j.book.mutex.Lock()
	defer j.book.mutex.Unlock()
	j.book.own[j.Within(name).path] = func() []byte {
		lock.Lock()
		defer lock.Unlock()
		return encode(value)
	}
}

// Load returns a value that was kept, here or by another shard.
func Load[T any](j *Journal, name string) (value T, found bool) {
	if !j.keeps() {
		return value, false
	}
	path := j.Within(name).path
	j.book.mutex.Lock()
	encoded, data := j.book.own[path], j.book.others[path]
	j.book.mutex.Unlock()
	if encoded != nil {
		data = encoded()
	}
	found = data != nil && gob.NewDecoder(bytes.NewReader(data)).Decode(&value) == nil
	return value, found
}

// Share returns the journal's Shard and Shards.
func Share(j *Journal) (shard, shards int) {
	if j == nil {
		return 0, 0
	}
	return j.Shard, j.Shards
}

func encode[T any](value *T) []byte {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(value); err != nil {
		panic(err) // only for a type that gob cannot take, which any test of a resumed run shows
	}
	return data.Bytes()
}
