package topology

import (
	"fmt"
	"strings"
)

func notef(notes []string, format string, args ...any) []string {
	return append(notes, fmt.Sprintf(format, args...))
}

// count returns "1 link" or "2 links".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// some lists the first few of names.
func some(names []string) string {
	const shown = 4
	if len(names) > shown {
		return strings.Join(names[:shown], ", ") + ", ..."
	}
	return strings.Join(names, ", ")
}
