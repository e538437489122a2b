package store

import (
	"bufio"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Hash is a short name for a text.
func Hash(text string) string { return checksum([]byte(text))[:24] }

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// hashed runs produce on w, and returns the checksum of what it wrote.
func hashed(w io.Writer, produce func(io.Writer) error) (string, error) {
	sum := sha256.New()
	buffer := bufio.NewWriterSize(io.MultiWriter(w, sum), 1<<15)
	err := errors.Join(produce(buffer), buffer.Flush())
	return hex.EncodeToString(sum.Sum(nil)), err
}

func fileChecksum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return hashed(io.Discard, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
}

// writePartial fills a file under a passing name. With putInPlace, it makes a file appear complete or not at all.
func writePartial(dir string, fill func(*os.File) error) (string, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	file, err := os.OpenFile(filepath.Join(dir, ".partial-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(fill(file), file.Sync(), file.Close())
}

// putInPlace renames a partial file, or removes it if writing it gave an error.
func putInPlace(partial, path string, err error) error {
	if err == nil {
		err = rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // a leftover is harmless
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// Write is WriteFrom for content that is at hand.
func (s Store) Write(name string, data []byte) (string, error) {
	return s.WriteFrom(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteFrom puts a file, such as one of a report, into the folder, and returns its
// path. It replaces only what the program wrote itself. If the name is taken by
// another file, or by one that the user has edited, it says so and numbers the name.
func (s Store) WriteFrom(name string, produce func(io.Writer) error) (string, error) {
	var sum string
	wanted := filepath.Join(s.Dir, name)
	partial, err := writePartial(filepath.Dir(wanted), func(file *os.File) (err error) {
		sum, err = hashed(file, produce)
		return err
	})
	same := false
	if err == nil {
		name, same, err = s.freeName(name, sum)
	}
	path := filepath.Join(s.Dir, name)
	if err == nil && path != wanted {
		s.Notify(fmt.Sprintf("%s %v and is left as it is; writing %s instead", wanted, errForeign, path))
	}
	if same {
		return path, os.Remove(partial)
	}
	if err == nil {
		// The receipt comes first, so that a crash leaves no file of ours without one.
		receipt := s.receipt(name, sum)
		empty, emptyErr := writePartial(filepath.Dir(receipt), func(*os.File) error { return nil })
		err = putInPlace(empty, receipt, emptyErr)
	}
	return path, putInPlace(partial, path, err)
}

// freeName numbers a name until it is unused, or ours, or that of a file with the same content.
func (s Store) freeName(name, sum string) (free string, same bool, err error) {
	extension := filepath.Ext(name)
	for attempt, candidate := 1, name; ; attempt++ {
		path := filepath.Join(s.Dir, candidate)
		old, err := fileChecksum(path)
		same := err == nil && old == sum
		if same || errors.Is(err, fs.ErrNotExist) || err == nil && s.wrote(candidate, old) {
			return candidate, same, nil
		}
		if _, statErr := os.Lstat(path); statErr != nil {
			return name, false, errors.Join(err, statErr)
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
			if sum, readErr := fileChecksum(path); readErr == nil && s.wrote(name, sum) {
				_ = os.Remove(path) // another run may have been first
			}
		}
	}
	return err
}

// receipt names the empty file that shows that the program wrote content with this checksum under this name.
func (s Store) receipt(name, sum string) string {
	return filepath.Join(s.Dir, ".written", Hash(filepath.ToSlash(name)+sum))
}

func (s Store) wrote(name, sum string) bool {
	_, err := os.Stat(s.receipt(name, sum))
	return err == nil
}
