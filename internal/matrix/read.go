// Package matrix reads and writes matrices over GF(q) as text.
package matrix

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph/format"
)

var betweenRows = regexp.MustCompile(`\]\s*,?\s*\[`)

// Read reads rows of elements, and returns them with their length. Rows end at a
// line's end or a bracket. Over a field of at most ten elements, the digits of a row
// may stand together.
func Read(name string, text []byte, field *gfq.Field) (rows []gfq.Sparse, n int, err error) {
	number, labelled := 0, bytes.HasPrefix(text, []byte(`,"`)) // as [Table.Write] writes CSV
	for line := range bytes.Lines(text) {
		if number++; labelled {
			line = line[bytes.LastIndexByte(line, '"')+1:]
		}
		content, _, _ := strings.Cut(strings.ReplaceAll(string(line), "%", "#"), "#")
		content = betweenRows.ReplaceAllString(content, "\r")
		if strings.ContainsAny(strings.TrimSpace(content), " ,") { // else a semicolon parts entries
			content = strings.ReplaceAll(content, ";", "\r")
		}
		for part := range strings.SplitSeq(content, "\r") {
			words := strings.FieldsFunc(part, func(r rune) bool { return strings.ContainsRune(" \t\n,;[]", r) })
			if len(words) == 0 {
				continue
			}
			if len(words) == 1 && field.Order() <= 10 && words[0][0] != '-' {
				words = strings.Split(words[0], "")
			}
			row, err := parseRow(words, field)
			if err == nil && rows != nil && len(words) != n {
				err = fmt.Errorf("this row has %d entries, and the first has %d", len(words), n)
			}
			if err != nil {
				return nil, 0, &format.Error{File: name, Line: number, Err: err}
			}
			rows, n = append(rows, row), len(words)
		}
	}
	if rows == nil {
		return nil, 0, &format.Error{File: name, Err: errors.New("there is no matrix here")}
	}
	return rows, n, nil
}

func parseRow(words []string, field *gfq.Field) (row gfq.Sparse, err error) {
	for j, word := range words {
		a, err := strconv.Atoi(word)
		if err != nil || max(a, -a) >= field.Order() || a < -field.Order() {
			return nil, fmt.Errorf("%.20q is no element of %v, which has 0 to %d; -q sets the field", word, field, field.Order()-1)
		}
		if value := gfq.Element(max(a, -a)); a < 0 {
			row = append(row, gfq.Term{Index: j, Value: field.Neg(value)})
		} else if a > 0 {
			row = append(row, gfq.Term{Index: j, Value: value})
		}
	}
	return row, nil
}
