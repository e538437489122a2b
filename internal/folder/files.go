// Package folder writes files into a result folder. Each appears whole, by a rename, and
// replaces only what the program wrote itself.
package folder

import (
	"bufio"
	"cmp"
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

// Folder is a folder of results.
type Folder struct {
	Dir string
	// Notify is told of anything that the user should know.
	Notify func(message string)
}

// ErrForeign marks a file that is the user's.
var ErrForeign = errors.New("was not written by lambdaloss")

// Hash is a short name for a text.
func Hash(text string) string { return Checksum([]byte(text))[:24] }

// Checksum is the SHA-256 of the data, in hexadecimal.
func Checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Hashed runs produce on w, and returns the checksum of what it wrote.
func Hashed(w io.Writer, produce func(io.Writer) error) (string, error) {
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
	return Hashed(io.Discard, func(w io.Writer) error {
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

// Replace makes a file appear complete or not at all, whatever had its name.
func Replace(path string, fill func(*os.File) error) error {
	partial, err := writePartial(filepath.Dir(path), fill)
	return putInPlace(partial, path, err)
}

// putInPlace renames a partial file, or removes it if writing it gave an error.
func putInPlace(partial, path string, err error) error {
	if err == nil {
		err = Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // a leftover is harmless
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// Write is WriteFrom for content that is at hand.
func (f Folder) Write(name string, data []byte) (string, error) {
	return f.WriteFrom(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteFrom puts a file, such as one of a report, into the folder, and returns its
// path. It replaces only what the program wrote itself. If the name is taken by
// another file, or by one that the user has edited, it says so and numbers the name.
func (f Folder) WriteFrom(name string, produce func(io.Writer) error) (string, error) {
	var sum string
	wanted := filepath.Join(f.Dir, name)
	partial, err := writePartial(filepath.Dir(wanted), func(file *os.File) (err error) {
		sum, err = Hashed(file, produce)
		return err
	})
	same := false
	if err == nil {
		name, same, err = f.freeName(name, sum)
	}
	path := filepath.Join(f.Dir, name)
	if err == nil && path != wanted {
		f.Notify(fmt.Sprintf("%s %v and is left as it is; writing %s instead", wanted, ErrForeign, path))
	}
	if same {
		return path, os.Remove(partial)
	}
	if err == nil {
		// The receipt comes first, so that a crash leaves no file of ours without one.
		err = Replace(f.receipt(name, sum), func(*os.File) error { return nil })
	}
	return path, putInPlace(partial, path, err)
}

// freeName numbers a name until it is unused, or ours, or that of a file with the same content.
func (f Folder) freeName(name, sum string) (free string, same bool, err error) {
	extension := filepath.Ext(name)
	for attempt, candidate := 1, name; ; attempt++ {
		path := filepath.Join(f.Dir, candidate)
		old, err := fileChecksum(path)
		same := err == nil && old == sum
		if same || errors.Is(err, fs.ErrNotExist) || err == nil && f.wrote(candidate, old) {
			return candidate, same, nil
		}
		if _, statErr := os.Lstat(path); statErr != nil {
			return name, false, errors.Join(err, statErr)
		}
		candidate = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(name, extension), attempt+1, extension)
	}
}

// Prune removes the files in a subfolder that the program wrote and that are not among the paths to keep.
func (f Folder) Prune(folder string, keep map[string]bool) error {
	entries, err := os.ReadDir(filepath.Join(f.Dir, folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		name := filepath.Join(folder, entry.Name())
		if path := filepath.Join(f.Dir, name); !keep[path] {
			if sum, readErr := fileChecksum(path); readErr == nil && f.wrote(name, sum) {
				_ = os.Remove(path) // another run may have been first
			}
		}
	}
	return err
}

// receipt names the empty file that shows that the program wrote content with this checksum under this name.
func (f Folder) receipt(name, sum string) string {
	return filepath.Join(f.Dir, ".written", Hash(filepath.ToSlash(name)+sum))
}

func (f Folder) wrote(name, sum string) bool {
	_, err := os.Stat(f.receipt(name, sum))
	return err == nil
}

// Copy keeps a file under its own name in a subfolder named after its content, and
// returns the copy's path relative to the folder.
func (f Folder) Copy(subfolder, path string, mode fs.FileMode) (string, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", cmp.Or(err, fmt.Errorf("%s is no ordinary file", path))
	}
	sum, err := fileChecksum(path)
	if err != nil {
		return "", err
	}
	name := filepath.Join(subfolder, Hash(sum), filepath.Base(path))
	target := filepath.Join(f.Dir, name)
	if kept, _ := fileChecksum(target); kept == sum { // an absent file has none
		return filepath.ToSlash(name), nil
	}
	return filepath.ToSlash(name), Replace(target, func(file *os.File) error {
		source, err := os.Open(path)
		if err != nil {
			return err
		}
		defer source.Close()
		if _, err = io.Copy(file, source); err == nil && mode != 0 {
			err = file.Chmod(mode)
		}
		return err
	})
}
