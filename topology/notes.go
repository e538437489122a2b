package topology

import (
	"fmt"
	"strings"
)

func notef(notes []string, format string, args ...any) []string {
	return append(notes, fmt.Sprintf(format, args...))
}

// some lists the first few of names.
func some(names []string) string {
	const shown = 4
	if len(names) > shown {
		return strings.Join(names[:shown], ", ") + ", ..."
	}
	return strings.Join(names, ", ")
}
