package firmware

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	percentSpec = regexp.MustCompile(`%([-+ #0]*)(\d*)(\.\d+)?([a-zA-Z])`)
	braceSpec   = regexp.MustCompile(`\{\w*:([^{}]+)\}`)
	fString     = regexp.MustCompile(`(?:^|[^\w"'\\%])[fF]["']`)
)

// pythonAdvice says what to write, if an error comes from Python's ways of formatting. The line is the one at fault.
func pythonAdvice(message, line string) string {
	switch {
	case strings.HasPrefix(message, "unknown conversion %"):
		for _, m := range percentSpec.FindAllStringSubmatch(line, -1) {
			if m[1]+m[2]+m[3] != "" {
				flags, kind := strings.Replace(m[1], "-", "<", 1), strings.Replace(m[4], "i", "d", 1)
				if kind == "s" && flags == "" {
					flags = ">"
				}
				return fmt.Sprintf("; Starlark's %% takes no width or precision, so for %s write format(value, %q)", m[0], flags+m[2]+m[3]+kind)
			}
		}
		return `; Starlark's % takes no width or precision, so write format(value, "02X") or format(value, ".2f")`
	case strings.Contains(message, "format spec features not supported"):
		spec := "02X"
		if m := braceSpec.FindStringSubmatch(line); m != nil {
			spec = m[1]
		}
		return fmt.Sprintf("; write {} there, and pass format(value, %q)", spec)
	case strings.Contains(message, "got string literal") && fString.MatchString(line):
		return `; Starlark has no f-strings, so write "n is {}".format(n), or "n is " + format(n, "02X")`
	case strings.Contains(message, "bytes") && strings.Contains(message, "iterable"):
		return "; for the numbers in bytes, write data.elems()"
	}
	return ""
}

// sourceLine is a line of a script, counting from 1, or empty.
func sourceLine(source string, n int) string {
	for line := range strings.Lines(source) {
		n--
		if n == 0 {
			return line
		}
	}
	return ""
}
