// Package wire is the frames of the protocol in docs/protocol.md, by which another
// process runs commands, decides on requests and steps environments.
package wire

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
)

// Version changes whenever a frame changes its meaning.
const Version = 1

// Kind says what a frame holds.
type Kind byte

// The kinds of frame.
const (
	Hello   Kind = 'H'
	Task    Kind = 'T'
	Output  Kind = 'O'
	Message Kind = 'M'
	Exit    Kind = 'X'
	Alive   Kind = 'A'

	Load      Kind = 'L'
	Failed    Kind = 'F'
	Point     Kind = 'P'
	Requests  Kind = 'Q'
	Decisions Kind = 'D'
	Lookup    Kind = 'K'

	Layout       Kind = 'Y'
	Reset        Kind = 'R'
	Step         Kind = 'S'
	Observations Kind = 'B'
)

const headerSize = 5

// Largest is the limit on a payload. It keeps stray text, read as a length, from taking all memory.
const Largest = 1 << 30

// Frame is a frame being written. Like a slice, it is returned by whatever adds to it.
type Frame []byte

// Begin starts a frame in the memory of an earlier one, or of none.
func (f Frame) Begin(kind Kind) Frame { return append(f[:0], 0, 0, 0, 0, byte(kind)) }

// Int adds 32 bits.
func (f Frame) Int(i int) Frame { return binary.LittleEndian.AppendUint32(f, uint32(i)) }

// Long adds 64 bits.
func (f Frame) Long(i int64) Frame { return binary.LittleEndian.AppendUint64(f, uint64(i)) }

// Float adds 32 bits.
func (f Frame) Float(x float32) Frame {
	return binary.LittleEndian.AppendUint32(f, math.Float32bits(x))
}

// Double adds 64 bits.
func (f Frame) Double(x float64) Frame {
	return binary.LittleEndian.AppendUint64(f, math.Float64bits(x))
}

// Zeros adds that many bytes, and returns them too.
func (f Frame) Zeros(n int) (Frame, []byte) {
	f = append(f, make([]byte, n)...)
	return f, f[len(f)-n:]
}

// Send writes the frame in one call, so that a writer with a lock never tears it.
func (f Frame) Send(w io.Writer) error {
	if len(f)-headerSize > Largest {
		return fmt.Errorf("a frame would have %d bytes, and the limit is %d", len(f)-headerSize, Largest)
	}
	binary.LittleEndian.PutUint32(f, uint32(len(f)-headerSize))
	_, err := w.Write(f)
	return err
}

// Send writes a frame of the given bytes.
func Send(w io.Writer, kind Kind, payload []byte) error {
	return append(Frame(nil).Begin(kind), payload...).Send(w)
}

// SendJSON writes a frame of JSON.
func SendJSON[T any](w io.Writer, kind Kind, value T) error {
	payload, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return Send(w, kind, payload)
}

// Reader reads frames, and nothing beyond them.
type Reader struct {
	From    io.Reader
	header  [headerSize]byte
	payload []byte
}

// Next returns a frame, whose payload lasts until the next call. Between frames, the end is [io.EOF].
func (r *Reader) Next() (Kind, []byte, error) {
	if _, err := io.ReadFull(r.From, r.header[:]); err != nil {
		return 0, nil, err
	}
	size, kind := binary.LittleEndian.Uint32(r.header[:]), Kind(r.header[4])
	if size > Largest || kind < 'A' || kind > 'Z' {
		return 0, nil, fmt.Errorf("%q begins no frame of the protocol", r.header[:])
	}
	r.payload = slices.Grow(r.payload[:0], int(size))[:size]
	if _, err := io.ReadFull(r.From, r.payload); err != nil {
		return 0, nil, fmt.Errorf("a frame %c is cut short: %w", kind, io.ErrUnexpectedEOF)
	}
	return kind, r.payload, nil
}

// Int reads the ith number of 32 bits.
func Int(payload []byte, i int) int { return int(int32(binary.LittleEndian.Uint32(payload[4*i:]))) }

// Unexpected is the error for a frame of the wrong kind or size.
func Unexpected(kind Kind, payload []byte) error {
	return fmt.Errorf("the protocol has no place here for a frame %c of %d bytes", kind, len(payload))
}

// CheckVersion refuses a peer that speaks another version.
func CheckVersion(theirs int) error {
	if theirs == Version {
		return nil
	}
	return fmt.Errorf("the program speaks version %d of the protocol, and its peer version %d; install both from the same release", Version, theirs)
}
