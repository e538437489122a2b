// Package journal lets a long computation go on where it was stopped. The
// computation must be deterministic, and name its steps. Run again with the saved
// entries, it skips the steps that were finished and resumes the one that was not.
//
// The journal travels in the context. Without one, nothing is kept.
package journal

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"maps"
	"strings"
	"sync"
)

// Entries are encoded steps, by their paths.
type Entries map[string][]byte

// Journal is the steps of one computation.
type Journal struct {
	// Shard, from 1 to Shards, is the share of the pieces that is computed here. With
	// no Shards all are, and with Shards but no Shard none.
	Shard, Shards int

	mutex sync.Mutex
	// own encodes each entry only when it is saved, which most never are.
	own    map[string]func() []byte
	others Entries
}

// ErrShared ends a computation that lacks only the pieces of other shards.
var ErrShared = errors.New("other shards have yet to add their replications")

// New starts from the entries that were saved here, and those that other shards saved.
func New(own, others Entries) *Journal {
	j := &Journal{own: map[string]func() []byte{}, others: others}
	for path, data := range own {
		j.own[path] = func() []byte { return data }
	}
	return j
}

// Entries returns what to save. It may be called while the computation runs.
func (j *Journal) Entries() Entries {
	j.mutex.Lock()
	own := maps.Clone(j.own)
	j.mutex.Unlock()
	entries := Entries{}
	for path, encode := range own {
		entries[path] = encode()
	}
	return entries
}

type contextKey struct{}

type place struct {
	*Journal
	path string
}

// With makes the code that is called with the context keep its steps in the journal.
func With(ctx context.Context, j *Journal) context.Context {
	return context.WithValue(ctx, contextKey{}, place{Journal: j})
}

func at(ctx context.Context, name string) place {
	p, _ := ctx.Value(contextKey{}).(place)
	p.path += "/" + name
	return p
}

// Within puts the steps taken with the context under a name.
func Within(ctx context.Context, name string) context.Context {
	return context.WithValue(ctx, contextKey{}, at(ctx, name))
}

// Step returns what compute gave the last time, or else calls it. The result then
// replaces all that compute has kept. It must not be changed afterwards.
func Step[T any](ctx context.Context, name string, compute func(context.Context) (T, error)) (T, error) {
	if result, found := Load[T](ctx, name); found {
		return result, nil
	}
	result, err := compute(Within(ctx, name))
	if p := at(ctx, name); err == nil && p.Journal != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		maps.DeleteFunc(p.own, func(path string, _ func() []byte) bool { return strings.HasPrefix(path, p.path+"/") })
		p.own[p.path] = func() []byte { return encode(&result) }
	}
	return result, err
}

// Keep has a value saved from now on. The lock guards it against changes.
func Keep[T any](ctx context.Context, name string, value *T, lock sync.Locker) {
	if p := at(ctx, name); p.Journal != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.own[p.path] = func() []byte {
			lock.Lock()
			defer lock.Unlock()
			return encode(value)
		}
	}
}

// Load returns a value that was kept, here or by another shard.
func Load[T any](ctx context.Context, name string) (value T, found bool) {
	p := at(ctx, name)
	if p.Journal == nil {
		return value, false
	}
	p.mutex.Lock()
	encoded, data := p.own[p.path], p.others[p.path]
	p.mutex.Unlock()
	if encoded != nil {
		data = encoded()
	}
	found = data != nil && gob.NewDecoder(bytes.NewReader(data)).Decode(&value) == nil
	return value, found
}

// Share returns the journal's Shard and Shards.
func Share(ctx context.Context) (shard, shards int) {
	if p := at(ctx, ""); p.Journal != nil {
		return p.Shard, p.Shards
	}
	return 0, 0
}

func encode[T any](value *T) []byte {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(value); err != nil {
		panic(err) // only for a type that gob cannot take, which any test of a resumed run shows
	}
	return data.Bytes()
}
