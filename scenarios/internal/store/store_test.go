package store

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/results"
)

func newStore(t *testing.T) (s Store, notes *[]string) {
	notes = new([]string)
	return Store{Dir: t.TempDir(), Notify: func(note string) { *notes = append(*notes, note) }}, notes
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sampleRecord() *Record {
	point := func(scopes ...string) (p results.Point) {
		for i, scope := range scopes {
			p.Measures = append(p.Measures, results.Measure{Metric: "blocking", Scope: scope, Models: []results.Model{{Name: "m", Value: 1 / float64(i+3)}}})
		}
		return p
	}
	return &Record{ID: "a1", Inputs: map[string]string{"x.csv": "00"}, Points: []results.Point{point("all", `pair:{"metric":`), point("all")}}
}

// saved returns the file of the sample record, and its bytes.
func saved(t *testing.T, s Store) (string, []byte) {
	t.Helper()
	check(t, s.Save(sampleRecord()))
	data, err := os.ReadFile(s.recordPath("a1"))
	check(t, err)
	return s.recordPath("a1"), data
}

func TestARecordComesBackWithTheVersionThatSimulatedIt(t *testing.T) {
	s, _ := newStore(t)
	want := sampleRecord()
	want.Version = "older"
	check(t, s.Save(want))
	got, err := s.Load("a1")
	check(t, err)
	gotJSON, _ := json.Marshal(got)
	if wantJSON, _ := json.Marshal(want); !bytes.Equal(gotJSON, wantJSON) || got.Version != "older" {
		t.Errorf("got %s\nwant %s", gotJSON, wantJSON)
	}
}

func TestNoDamagedRecordIsServedOrLost(t *testing.T) {
	s, notes := newStore(t)
	path, whole := saved(t, s)
	damages := [][]byte{nil, whole[:10], whole[:60], whole[:len(whole)/2], whole[:len(whole)-2], []byte("mine"), bytes.Replace(whole, []byte("0.25"), []byte("0.26"), 1)}
	for i, damaged := range damages {
		check(t, os.WriteFile(path, damaged, 0o644))
		r, err := s.Load("a1")
		if kept, _ := filepath.Glob(path + ".damaged-*"); r != nil || err != nil || len(kept) != i+1 || len(*notes) != i+1 {
			t.Fatalf("%q gives %v and %v, with %d files kept and the notes %q", damaged, r, err, len(kept), *notes)
		}
	}
}

func TestARecordUnderAnotherNameIsNotServed(t *testing.T) {
	s, notes := newStore(t)
	path, _ := saved(t, s)
	check(t, os.Rename(path, s.recordPath("b2")))
	if r, err := s.Load("b2"); r != nil || err != nil || !strings.Contains(strings.Join(*notes, ""), "another point") {
		t.Errorf("got %v, %v and %q", r, err, *notes)
	}
}

func TestALaterFormatIsRefusedAndLeftAlone(t *testing.T) {
	s, _ := newStore(t)
	path, whole := saved(t, s)
	check(t, os.WriteFile(path, bytes.Replace(whole, []byte(":1,"), []byte(":2,"), 1), 0o644))
	_, err := s.Load("a1")
	if _, gone := os.Stat(path); err == nil || !strings.Contains(err.Error(), "has format 2") || gone != nil {
		t.Errorf("got %v and %v", err, gone)
	}
}

func TestAForeignManifestStopsACampaign(t *testing.T) {
	s, _ := newStore(t)
	path := filepath.Join(s.Dir, manifestName)
	check(t, os.WriteFile(path, []byte(`{"mine":1}`), 0o644))
	err := s.Begin(&Manifest{}, &Recipe{})
	if data, _ := os.ReadFile(path); err == nil || string(data) != `{"mine":1}` {
		t.Errorf("got %v, and the file holds %s", err, data)
	}
}

func TestAShardGetsItsOwnWorkAndTheFurthestOfTheOthers(t *testing.T) {
	s, _ := newStore(t)
	for share, state := range map[string]string{"1": "[1,2,3]", "2": "[1,2]", "3": "[1]", "4": "[]"} {
		check(t, s.SaveWork("a1", share, journal.Entries{"step": []byte(state)}))
	}
	own, others := s.LoadWork("a1", "1")
	if !reflect.DeepEqual([]string{string(own["step"]), string(others["step"])}, []string{"[1,2,3]", "[1,2]"}) {
		t.Errorf("own %s, others %s", own, others)
	}
	if saved(t, s); s.HasWork("a1") {
		t.Error("the work outlasts its job")
	}
}
