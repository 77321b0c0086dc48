package text

import "strings"

// isComment reports whether a trimmed line is a comment. The marks % and //
// need a space after them, as //app:server and %PATH% are names.
func isComment(line string) bool {
	switch line[0] {
	case '#':
		return true
	case '`':
		return strings.HasPrefix(line, "```") // the fence of a block pasted from Markdown
	case '%':
		return line == "%" || line[1] == ' ' || line[1] == '%'
	case '/':
		return line == "//" || strings.HasPrefix(line, "// ")
	}
	return false
}

// isHashRow reports whether a line that looks like a comment is a row whose first
// name begins with #. It is if it has the header's width, and no space follows the #.
// Any other comment with the shape of a row is counted.
func (r *Rows) isHashRow(line string) bool {
	trimmed := trimLeft(line)
	if !strings.HasPrefix(trimmed, "#") || r.Separator == 0 {
		return false
	}
	spaced := strings.HasPrefix(strings.TrimLeft(trimmed, "#"), " ")
	if spaced && (r.Width == 0 || r.Separator == Blanks) {
		return false
	}
	width := countFields(line, r.Separator)
	switch {
	case r.Width == 0 && (width < 2 || width > 3 || r.Separator == Blanks && r.Line == 0):
		return false
	case r.Width > 0 && width != r.Width:
		return false
	case r.Width > 0 && !spaced:
		return true
	}
	c := &r.RowLikeComments
	if c.Count == 0 {
		c.Line, c.Text = r.lines.Number(), line
	}
	c.Count++
	return false
}

// countFields counts the fields of a line, empty ones too.
func countFields(line string, separator byte) int {
	line = blankOutQuotes(line)
	if separator == Blanks {
		return len(strings.Fields(line))
	}
	return strings.Count(line, string(separator)) + 1
}
