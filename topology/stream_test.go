package topology

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
)

func TestAStreamReadsAsItsFile(t *testing.T) {
	for _, name := range []string{"square.json", "cases/links.xlsx"} {
		got, err := Read(iotest.OneByteReader(strings.NewReader(fixture(t, name))), name, Layout{})
		if want := mustLoad(t, "testdata/"+name); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, want)
		}
	}
	if _, err := Read(iotest.ErrReader(errors.New("torn")), "pipe", Layout{}); err == nil || err.Error() != "pipe: cannot read the file: torn" {
		t.Errorf("got error %v", err)
	}
}

func TestTrafficAndPathsFromStreams(t *testing.T) {
	n := mustLoad(t, "line:3")
	listed, listErr := n.ReadDemandsFrom(strings.NewReader("5,1,3"), "f", Layout{Source: "2", Target: "3", Value: "1"})
	weighed, weightErr := n.GravityFrom(strings.NewReader("1,2\n2,0\n3,4"), "f")
	paths, pathErr := n.ReadPathsFrom(strings.NewReader("3 2 1"), "f")
	if err := errors.Join(listErr, weightErr, pathErr); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(listed.Demands, weighed.Demands, paths.Paths); got != "[{0 2 5}] [{0 2 8} {2 0 8}] [[2 1 0]]" {
		t.Errorf("got %s", got)
	}
}
