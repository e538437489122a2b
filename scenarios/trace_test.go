package scenarios

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func traced(t *testing.T, arguments string, tracing Tracing) string {
	t.Helper()
	var out strings.Builder
	if err := load(t, arguments).Trace(t.Context(), &out, tracing); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func replaying(table string) Tracing {
	return Tracing{Replay: strings.NewReader(table), ReplayName: "mine.csv"}
}

const (
	shortLine   = "elastic topology=line:3 slots=6 request_slots=1..2 guard_slots=0"
	traceHeader = "time,holding,source,target,size,outcome,path,start,width\n"
)

func TestAReplayWorkedOutOnPaper(t *testing.T) {
	const decided = traceHeader +
		"0,9,1,2,2,carried,1>2,0,2\n" +
		"0.5,1,1,3,2,carried,1>2>3,2,2\n" +
		"1,9,1,2,1,carried,1>2,4,1\n" +
		"1.25,9,1,2,2,no_capacity,,,\n" +
		"1.5,9,1,3,3,fragmented,,,\n" + // the second has just ended
		"2,9,2,1,6,carried,2>1,0,6\n"
	const given = "0,9,1,2,2\n0.5,1,1,3,2\n1,9,1,2,1\n1.25,9,1,2,2\n1.5,9,1,3,3\n2,9,2,1,6\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(decided, ",", "\t"))
	for name, table := range map[string]string{
		"its own":           decided,
		"no header":         given,
		"other names":       "# mine\nwhen,how long,a,b,slots\n" + given,
		"a German sheet":    "\ufeff" + strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(decided),
		"Unicode text":      wide,
		"columns reordered": "Size,Src,Dst,Arrival time,Duration\n" + regexp.MustCompile(`(?m)^(.*),(.*),(.*),(.*),(.*)$`).ReplaceAllString(given, "$5,$3,$4,$1,$2"),
	} {
		if got := traced(t, shortLine, replaying(table)); got != decided {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestATraceReplaysToEqualBytes(t *testing.T) {
	names := write(t, t.TempDir(), "links.csv", "a,b,km\n=x,\"y, z\",10\n\"y, z\",Köln,10\n")
	for _, arguments := range []string{
		"elastic assignment=random", "elastic topology=" + names + " slots=12 erlangs=9 duplex=both_ways holding_time=pareto:3",
		"network link_delay=0 erlangs=250 paths=2 retries=2", "elastic erlangs=300 assignment=" + examples + "first_fit.star converters_at=5",
		"network erlangs=150 paths=2 retries=1 release=node", "elastic link_delay=length holding_mean=0.1 converters_at=5",
	} {
		// Several blocks of the reader.
		want := traced(t, arguments, Tracing{Requests: 4000})
		if got := traced(t, arguments, replaying(want)); got != want || strings.Count(want, "\n") != 4001 || !strings.Contains(want, ",,,") || strings.Contains(want, ",=") {
			t.Errorf("%s: %d bytes replay as %d", arguments, len(want), len(got))
		}
	}
}

func TestEveryPolicyIsTracedOnTheSameRequests(t *testing.T) {
	requests := func(arguments string) string {
		return regexp.MustCompile(`(,[^,\n]*){4}\n`).ReplaceAllString(traced(t, arguments, Tracing{Requests: 50}), "\n")
	}
	if first := requests("elastic"); first != requests("elastic assignment=random paths=2 slots=20") || first == requests("elastic seed=2") {
		t.Error("the requests depend on the policy, or not on the seed")
	}
}

func TestABadRowIsNamedByItsLine(t *testing.T) {
	long := traced(t, shortLine, Tracing{Requests: 5000})
	for table, want := range map[string]string{
		long + "1e9,1,1,9,1\n":        `mine.csv:5002: target: unknown node "9"`,
		long + "1e9,1,1,\"2,1\n":      "mine.csv:5002: a quotation mark",
		"2,1,1,2,1\n1,1,1,2,1\n":      "mine.csv:2: the time 1 is before",
		"1,-1,1,2,1\n":                "mine.csv:1: the holding time must be",
		"1,1,1,2,1\n2,soon,1,2,1\n":   `mine.csv:2: column 2: "soon" is not a number`,
		"1,1,1,2,1\n2,1,1,2\n":        "mine.csv:2: the size is missing",
		"1,1,2,2,1\n":                 "mine.csv:1: the source and the target are both",
		"1,1,1,2,1.5\n":               "mine.csv:1: ",
		"source,target,time\n1,2,3\n": "mine.csv:1: the header has no column holding or size",
		traceHeader:                   "mine.csv: there is no request",
	} {
		err := load(t, shortLine).Trace(t.Context(), io.Discard, replaying(table))
		if !errors.As(err, new(*InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q: %v", want, err)
		}
	}
}

// endless gives requests for ever, and notes how far it has been read.
type endless struct{ rows, bytes int }

func (e *endless) Read(into []byte) (int, error) {
	e.rows++
	n := copy(into, fmt.Sprintf("%d,1,1,2,1\n", e.rows))
	e.bytes += n
	return n, nil
}

func TestAReplayReadsOnlyABlockAhead(t *testing.T) {
	source := &endless{}
	if got := traced(t, shortLine, Tracing{Replay: source, Requests: 3}); strings.Count(got, "carried") != 3 || source.bytes > 1<<18 {
		t.Errorf("%d bytes are read for\n%s", source.bytes, got)
	}
}
