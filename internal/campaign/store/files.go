package store

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// format is the version of the store's files.
const format = 1

var (
	errDamaged = errors.New("is torn or corrupt")
	errForeign = errors.New("was not written by lambdaloss")
)

// Hash is a short name for a text.
func Hash(text string) string { return checksum([]byte(text))[:24] }

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// sealed wraps a file's content with its format and checksum.
type sealed struct {
	Format  int             `json:"lambdaloss_format"`
	SHA256  string          `json:"sha256"`
	Content json.RawMessage `json:"content"`
}

const sealStart = `{"lambdaloss_format":`

func writeSealed[T any](path string, content *T) error {
	body, err := json.Marshal(content)
	if err != nil {
		return err
	}
	return writeWhole(path, fmt.Appendf(nil, `%s%d,"sha256":%q,"content":`, sealStart, format, checksum(body)), body, []byte("}\n"))
}

func readSealed[T any](path string) (*T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if start := data[:min(len(data), len(sealStart))]; !strings.HasPrefix(sealStart, string(start)) {
		return nil, fmt.Errorf("%s is corrupt, or %w", path, errForeign)
	}
	var seal sealed
	var content T
	if json.Unmarshal(data, &seal) == nil && seal.Format > format {
		return nil, fmt.Errorf("%s has format %d, and this lambdaloss reads up to %d; use a newer one", path, seal.Format, format)
	}
	if seal.Format != format || seal.SHA256 != checksum(seal.Content) || json.Unmarshal(seal.Content, &content) != nil {
		return nil, fmt.Errorf("%s %w", path, errDamaged)
	}
	return &content, nil
}

// writeWhole makes a file appear complete or not at all.
func writeWhole(path string, parts ...[]byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".partial-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	for i := 0; i < len(parts) && err == nil; i++ {
		_, err = file.Write(parts[i])
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // a leftover is harmless
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// Write puts a file, such as one of a report, into the folder, and returns its
// path. It replaces only what the program wrote itself. If the name is taken by
// another file, or by one that the user has edited, it says so and numbers the name.
func (s Store) Write(name string, data []byte) (string, error) {
	extension := filepath.Ext(name)
	for attempt, candidate := 1, name; ; attempt++ {
		path := filepath.Join(s.Dir, candidate)
		old, err := os.ReadFile(path)
		same := err == nil && bytes.Equal(old, data)
		if same || errors.Is(err, fs.ErrNotExist) || err == nil && s.wrote(candidate, old) {
			if attempt > 1 {
				s.Notify(fmt.Sprintf("%s %v and is left as it is; writing %s instead", filepath.Join(s.Dir, name), errForeign, path))
			}
			if same {
				return path, nil
			}
			// The receipt comes first, so that a crash leaves no file of ours without one.
			if err := writeWhole(s.receipt(candidate, data)); err != nil {
				return "", err
			}
			return path, writeWhole(path, data)
		}
		if _, statErr := os.Lstat(path); statErr != nil {
			return "", errors.Join(err, statErr)
		}
		candidate = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(name, extension), attempt+1, extension)
	}
}

// Prune removes the files in a subfolder that the program wrote and that are not among the paths to keep.
func (s Store) Prune(folder string, keep map[string]bool) error {
	entries, err := os.ReadDir(filepath.Join(s.Dir, folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		name := filepath.Join(folder, entry.Name())
		if path := filepath.Join(s.Dir, name); !keep[path] {
			if data, readErr := os.ReadFile(path); readErr == nil && s.wrote(name, data) {
				_ = os.Remove(path) // another run may have been first
			}
		}
	}
	return err
}

// receipt names the empty file that shows that the program wrote this content under this name.
func (s Store) receipt(name string, data []byte) string {
	return filepath.Join(s.Dir, ".written", Hash(filepath.ToSlash(name)+checksum(data)))
}

func (s Store) wrote(name string, data []byte) bool {
	_, err := os.Stat(s.receipt(name, data))
	return err == nil
}
