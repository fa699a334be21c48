package sweep

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
)

// CSV has a line for each row: its values, status and hash, every measure, and how many checks failed.
func (p *Plan) CSV(rows []Row) []byte {
	measures := p.Bench.Measures()
	var heading []string
	for _, axis := range p.Axes {
		heading = append(heading, axis.Name)
	}
	heading = append(heading, "status", "hash")
	for _, m := range measures {
		if m.Unit == bench.UnitNanoseconds {
			heading = append(heading, m.String()+"_ns")
		} else {
			heading = append(heading, m.String())
		}
	}
	lines := [][]string{append(heading, "failed_checks")}
	for _, row := range rows {
		var line []string
		for _, a := range row.Assignments {
			line = append(line, asText(a.Value))
		}
		line = append(line, string(row.Status), row.Hash)
		for _, m := range measures {
			line = append(line, strconv.FormatInt(row.Measures[m.String()], 10))
		}
		lines = append(lines, append(line, strconv.Itoa(row.FailedChecks())))
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(lines) // A buffer cannot fail.
	return out.Bytes()
}

// FailedChecks counts the row's checks that did not pass.
func (row Row) FailedChecks() (n int) {
	for _, v := range row.Checks {
		if !v.OK {
			n++
		}
	}
	return n
}

// asText keeps a spreadsheet from taking a value for a formula.
func asText(value string) string {
	if _, isWord := bench.Literal(value).(string); isWord && strings.IndexAny(value, "=+-@\t\r") == 0 {
		return "'" + value
	}
	return value
}
