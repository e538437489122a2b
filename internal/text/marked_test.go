package text_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func TestNamesThatBeginLikeComments(t *testing.T) {
	for _, c := range []struct{ content, rows, note string }{
		{"a,b,km\n#1,#2,100\nB,#1,70\nC,B,50", "a b km|#1 #2 100|B #1 70|C B 50", "1 line, from line 2"},
		{"#1;#2;1,5\n#2;#3;2", "#1 #2 1,5|#2 #3 2", "2 lines"},
		{"#1 #2\n#2 #3\n#3 #1", "#1 #2|#2 #3|#3 #1", "3 lines"},
		{"#1 #2 100\nB #1 70\nC B 50 # why", "#1 #2 100|B #1 70|C B 50", "1 line"},
		{"#hub,B,5\nC,#hub,7\n#spur,C,9\n#B,C,3\nB,C,4", "#hub B 5|C #hub 7|#spur C 9|B C 4", "skipped 1 comment that may be a row, from line 4"},
		{",#1,#2\n#1,0,5\n#2,5,0", "#1 #2|#1 0 5|#2 5 0", "2 lines"},
		{"A,B,5\n#X,B,7\nB,C,1", "A B 5|B C 1", "needs quotes"},
		{"#from,#to,#km\n# A,B,1\nA,B,5\nB,C,1", "A B 5|B C 1", ""},
		{"#nodes #links\n3 2\n1 2\n2 3 #last", "3 2|1 2|2 3", ""},
		{"#links\n3 #nodes\n2 #links\n1 2\n2 3", "3|2|1 2|2 3", ""},
		{"#A,C,9,#ff0000\nA,B,5,#ff0000\nB,C,1,#00ff00", "A B 5 #ff0000|B C 1 #00ff00", "skipped 1 comment"},
	} {
		table, err := text.ReadTable(text.File{Text: c.content})
		must(t, err)
		var rows []string
		for _, row := range table.Rows {
			rows = append(rows, strings.Join(row.Filled(), " "))
		}
		got, notes := strings.Join(rows, "|"), strings.Join(table.Notes, "\n")
		if got != c.rows || !strings.Contains(notes, c.note) || c.note == "" && notes != "" || table.HasMarkedNames != strings.Contains(notes, "read as rows") {
			t.Errorf("%q: got %q, notes %q", c.content, got, notes)
		}
	}
}

func TestAKnownNameBeginsNoComment(t *testing.T) {
	table, err := text.ReadTableOf(text.File{Text: "#hub A B\n#note this\nA #hub"}, func(name string) bool { return name == "#hub" })
	must(t, err)
	if got := fmt.Sprint(table.Rows); got != "[{1 [#hub A B]} {3 [A #hub]}]" {
		t.Errorf("got %s", got)
	}
}
