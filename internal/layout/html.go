package layout

import (
	"html"
	"strings"
)

// HTML writes the table and its notes, without the title. Cells with numbers have the class "number".
func (t Table) HTML() string {
	var out strings.Builder
	columns := t.columns()
	row := func(tag string, cell func(Column) string) {
		out.WriteString("<tr>")
		for _, c := range columns {
			class := ""
			if c.Numeric {
				class = ` class="number"`
			}
			out.WriteString("<" + tag + class + ">" + html.EscapeString(cell(c)) + "</" + tag + ">")
		}
		out.WriteString("</tr>\n")
	}
	out.WriteString("<div class=\"scroll\"><table>\n<thead>")
	row("th", Column.label)
	out.WriteString("</thead>\n<tbody>\n")
	for i := range t.Rows() {
		row("td", func(c Column) string { return c.Cells[i] })
	}
	out.WriteString("</tbody>\n</table></div>\n")
	if len(t.Notes) > 0 {
		out.WriteString(`<p class="aside">` + html.EscapeString(strings.Join(t.Notes, " ")) + "</p>\n")
	}
	return out.String()
}
