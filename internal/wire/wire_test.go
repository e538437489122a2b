package wire

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
)

func TestFramesHaveTheDocumentedBytes(t *testing.T) {
	var pipe bytes.Buffer
	if err := Frame(nil).Begin(Step).Int(-2).Float(1).Send(&pipe); err != nil {
		t.Fatal(err)
	}
	if got, want := pipe.String(), "\x08\x00\x00\x00S\xfe\xff\xff\xff\x00\x00\x80\x3f"; got != want {
		t.Fatalf("got %q, want %q", got, want)
	}
	r := Reader{From: &pipe}
	if kind, payload, err := r.Next(); err != nil || kind != Step || Int(payload, 0) != -2 {
		t.Errorf("read %c %v, %v", kind, payload, err)
	}
	if _, _, err := r.Next(); !errors.Is(err, io.EOF) {
		t.Errorf("after the last frame: %v", err)
	}
}

func TestWhatIsNoFrameIsRefused(t *testing.T) {
	for _, input := range []string{"hello, world", "\x08\x00\x00\x00S123", "\x08\x00\x00\x00S", "\x08\x00"} {
		if _, _, err := (&Reader{From: strings.NewReader(input)}).Next(); err == nil || errors.Is(err, io.EOF) {
			t.Errorf("%q: %v", input, err)
		}
	}
}
