// Package text is the one decoding layer under every reader. It turns files as
// editors and spreadsheets save them into plain UTF-8, and reads the numbers,
// keys and delimited tables in them.
package text

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// File is the decoded content of an input file.
type File struct {
	Name   string
	Text   string   // UTF-8 in normal form C, with LF line ends
	SHA256 string   // of the bytes as stored, in hexadecimal
	Notes  []string // what decoding had to assume

	sheets []sheet // of a workbook
}

// ReadFile reads and decodes the file at path. It refuses one of more than
// limit bytes without reading past the limit, even from a pipe or a device.
func ReadFile(path string, limit int64) (File, error) { return read(path, limit, Decode) }

// ReadAny is like [ReadFile], but also takes a workbook: see [DecodeAny].
func ReadAny(path string, limit int64) (File, error) { return read(path, limit, DecodeAny) }

// ReadAnyFrom is like [ReadAny], for a stream that messages call by the name.
func ReadAnyFrom(in io.Reader, name string, limit int64) (File, error) {
	return readAll(in, name, limit, DecodeAny)
}

// Open opens a file for reading, or gives an [*Error] that says why it cannot.
func Open(path string) (*os.File, error) {
	in, err := os.Open(path)
	if err != nil {
		return nil, systemError(path, err)
	}
	if info, err := in.Stat(); err == nil && info.IsDir() {
		_ = in.Close() // nothing was written
		return nil, &Error{File: path, Message: "this is a folder, not a file"}
	}
	return in, nil
}

func read(path string, limit int64, decode func(string, []byte) (File, error)) (File, error) {
	in, err := Open(path)
	if err != nil {
		return File{}, err
	}
	defer in.Close()
	if info, err := in.Stat(); err == nil && info.Size() > limit {
		return File{}, tooLarge(path, limit)
	}
	return readAll(in, path, limit, decode)
}

func readAll(in io.Reader, name string, limit int64, decode func(string, []byte) (File, error)) (File, error) {
	raw, err := io.ReadAll(io.LimitReader(in, limit+1))
	if err != nil {
		return File{}, systemError(name, err)
	}
	if int64(len(raw)) > limit {
		return File{}, tooLarge(name, limit)
	}
	return decode(name, raw)
}

func systemError(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &Error{File: path, Message: "no such file"}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{File: path, Message: "cannot read the file: " + err.Error()}
}

func tooLarge(path string, limit int64) error {
	size := fmt.Sprintf("%d bytes", limit)
	if limit >= 1<<20 && limit%(1<<20) == 0 {
		size = fmt.Sprintf("%d MiB", limit>>20)
	}
	return &Error{File: path, Message: "the file is larger than the limit of " + size}
}
