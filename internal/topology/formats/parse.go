package formats

import "github.com/lambdaloss/lambdaloss/internal/text"

// Parse recognises the format of a topology file by its content and reads it.
func Parse(f text.File) (*Draft, error) {
	return nil, f.Errorf(1, "not a known topology format")
}
