package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/folder"
)

// A sealed file wraps its content with its format and checksum. The record of a large
// network has hundreds of megabytes, so such a file is never held in memory whole.
const (
	format    = 1
	sealStart = `{"lambdaloss_format":`
	sealEnd   = "}\n"
)

var (
	errDamaged = errors.New("is torn or corrupt")

	sealHead = regexp.MustCompile(`^\{"lambdaloss_format":(\d+)(?:,"sha256":"([0-9a-f]{64})","content":)?`)
)

func writeSealed(path string, encode func(io.Writer) error) error {
	head := func(sum string) string { return fmt.Sprintf(`%s%d,"sha256":%q,"content":`, sealStart, format, sum) }
	return folder.Replace(path, func(file *os.File) error {
		// The checksum is known last, and replaces one of the same length.
		if _, err := file.WriteString(head(folder.Checksum(nil))); err != nil {
			return err
		}
		sum, err := folder.Hashed(file, encode)
		_, endErr := file.WriteString(sealEnd)
		_, headErr := file.WriteAt([]byte(head(sum)), 0)
		return errors.Join(err, endErr, headErr)
	})
}

// readSealed checks a file, and then lets decode read its content.
func readSealed(path string, decode func(content *io.SectionReader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	const endsLength = 128
	head, tail := make([]byte, min(info.Size(), endsLength)), make([]byte, min(info.Size(), endsLength))
	_, headErr := file.ReadAt(head, 0)
	_, tailErr := file.ReadAt(tail, info.Size()-int64(len(tail)))
	if err := errors.Join(headErr, tailErr); err != nil {
		return err
	}
	if !strings.HasPrefix(sealStart, string(head[:min(len(head), len(sealStart))])) {
		return fmt.Errorf("%s is corrupt, or %w", path, folder.ErrForeign)
	}
	damaged, seal := fmt.Errorf("%s %w", path, errDamaged), sealHead.FindSubmatch(head)
	if seal == nil {
		return damaged
	}
	version, _ := strconv.Atoi(string(seal[1])) // too many digits give the largest number
	if version > format {
		return fmt.Errorf("%s has format %d, and this lambdaloss reads up to %d; use a newer one", path, version, format)
	}
	rest, closed := bytes.CutSuffix(bytes.TrimRight(tail, " \r\n"), []byte("}"))
	start, end := int64(len(seal[0])), info.Size()-int64(len(tail)-len(rest))
	if version != format || !closed || end < start {
		return damaged
	}
	sum := sha256.New()
	if _, err := io.Copy(sum, io.NewSectionReader(file, start, end-start)); err != nil {
		return err
	}
	if hex.EncodeToString(sum.Sum(nil)) != string(seal[2]) || decode(io.NewSectionReader(file, start, end-start)) != nil {
		return damaged
	}
	return nil
}

// plainJSON encodes a small value.
func plainJSON[T any](value T) func(io.Writer) error {
	return func(w io.Writer) error {
		data, err := json.Marshal(value)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
}
