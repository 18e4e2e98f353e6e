package format

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// table is a text of rows and cells: an edge list or a matrix.
type table struct {
	*parser
	rows  []row
	cells [][]byte // of the row that was split last
	// trailing says that every row ends in a comma.
	trailing bool
	buffer   bufio.Reader
}

type row struct {
	text []byte
	line int
}

func (p *parser) survey() *table {
	if p.table != nil {
		return p.table
	}
	t := &table{parser: p}
	bracketed := false
	for line := range p.lines() {
		if isComment(line) || len(bytes.Trim(line, ",; \t`")) == 0 || t.rows == nil && bytes.HasPrefix(line, []byte("sep=")) {
			continue
		}
		if bytes.ContainsFunc(line, func(r rune) bool { return r >= utf8.RuneSelf }) {
			line = norm.NFC.Bytes(line) // one name, however its accents were typed
		}
		if bracketed = bracketed || t.rows == nil && line[0] == '['; !bracketed {
			t.rows = append(t.rows, row{line, p.line})
			continue
		}
		for part := range bytes.FieldsFuncSeq(line, func(c rune) bool { return c == '[' || c == ']' || c == ';' }) {
			if part = bytes.Trim(part, " \t,"); len(part) > 0 {
				t.rows = append(t.rows, row{part, p.line})
			}
		}
	}
	p.table = t
	return t
}

// split returns the cells of row i, in storage that it reuses, and points errors at it.
func (t *table) split(i int) [][]byte {
	text := t.rows[i].text
	t.line = t.rows[i].line
	if !slices.ContainsFunc(text, func(c byte) bool { return c > ' ' && (c < '0' || c > '9') }) {
		t.cells = words(t.cells, text)
		return t.cells
	}
	if bytes.IndexByte(text, '"') >= 0 && t.splitQuoted(text) {
		return t.cells
	}
	for _, rest := range []string{" #", "\t#", " {", "\t{"} { // a comment, or NetworkX's attributes
		text, _, _ = bytes.Cut(text, []byte(rest))
	}
	text = bytes.TrimSuffix(trim(text), []byte(";"))
	separator := separatorOf(text)
	if separator == ' ' {
		t.cells = words(t.cells, text)
		return t.cells
	}
	t.cells = t.cells[:0]
	for cell := range bytes.SplitSeq(text, []byte{separator}) {
		cell = bytes.TrimRight(trim(cell), ",;")
		if first, _, several := bytes.Cut(cell, []byte(" ")); several && isNumber(first) && isNumber(cell[bytes.LastIndexByte(cell, ' ')+1:]) {
			t.cells = append(t.cells, words(nil, cell)...)
		} else if len(cell) > 0 || separator != '\t' {
			t.cells = append(t.cells, cell)
		}
	}
	return t.cells
}

// separatorOf returns the strongest separator outside quotes.
func separatorOf(text []byte) byte {
	const separators = "\t;, "
	strongest, quoted := len(separators)-1, false
	for _, c := range text {
		if quoted = quoted != (c == '"'); !quoted && c <= ';' {
			if at := bytes.IndexByte([]byte(separators), c); at >= 0 {
				strongest = min(strongest, at)
			}
		}
	}
	return separators[strongest]
}

func (t *table) splitQuoted(text []byte) bool {
	t.buffer.Reset(bytes.NewReader(text))
	r := csv.NewReader(&t.buffer)
	r.Comma, r.TrimLeadingSpace = rune(separatorOf(text)), true
	record, err := r.Read()
	t.cells = t.cells[:0]
	for _, cell := range record {
		t.cells = append(t.cells, []byte(cell))
	}
	return err == nil
}

// census is what tells the kinds of table apart. It leaves out the first row.
type census struct {
	narrowest, widest, cells int
	// largest is the largest whole number in a cell, and largestEnd in the first two.
	largest, largestEnd int
	wholes              int
}

func (t *table) census() census {
	c := census{narrowest: len(t.split(len(t.rows) - 1))}
	for i := 1; i < len(t.rows); i++ {
		cells := t.split(i)
		c.narrowest, c.widest, c.cells = min(c.narrowest, len(cells)), max(c.widest, len(cells)), c.cells+len(cells)
		for at, cell := range cells {
			if n, ok := whole(cell); ok {
				if c.wholes, c.largest = c.wholes+1, max(c.largest, n); at < 2 {
					c.largestEnd = max(c.largestEnd, n)
				}
			}
		}
	}
	return c
}

// classify tells a matrix from an edge list, and refuses what could be either, or
// something else.
func (t *table) classify() (Format, error) {
	if len(t.rows) == 0 {
		return "", errors.New("there is no graph here")
	}
	g, isGrid := t.grid()
	if isGrid && g.plain || g.labels != nil && g.rowLabels && g.size > 3 {
		return Matrix, nil
	}
	if err := t.refuseCounts(); err != nil {
		return "", err
	}
	if t.isTGF() {
		return "", refuse("TGF")
	}
	switch t.line = t.rows[0].line; {
	case !isGrid || g.size != len(t.rows)-g.first:
	case g.labels != nil && g.rowLabels || g.sized && (g.hollow || g.size > 3) || g.size > 3 && g.hasZero && (g.labels == nil || g.hollow):
		return Matrix, nil
	case g.size > 3 && !g.rowLabels || g.size == 3 && g.hollow:
		return "", t.fail("this may be a weighted matrix or an edge list; say which with --format matrix or --format edges")
	}
	return EdgeList, nil
}

// refuseCounts refuses a table whose first row seems to count the rest, for read as
// an edge it would give another graph.
func (t *table) refuseCounts() error {
	var counts []int
	for _, cell := range t.split(0) {
		n, ok := whole(cell)
		if counts = append(counts, n); !ok {
			return nil
		}
	}
	if len(counts) < 2 || len(counts) > 4 || len(t.rows) < 2 {
		return nil
	}
	c, n, m, rows := t.census(), counts[0], counts[1], len(t.rows)-1
	lines := bytes.Count(t.text, []byte("\n")) + 2 - t.rows[0].line
	t.line = t.rows[0].line
	switch ragged := c.narrowest != c.widest || c.widest != len(counts); {
	case c.wholes == c.cells && rows <= n && n <= lines && m != rows && (n != m || counts[len(counts)-1] != rows) && (ragged || c.largest <= n && (c.cells == m || c.cells == 2*m)):
		return refuse("METIS")
	case c.largestEnd > n || c.largestEnd == 0:
	case len(counts) == 3 && n == m && counts[2] >= rows && counts[2] > 1:
		return t.fail("this looks like Matrix Market without its first line, such as \"%%%%MatrixMarket matrix coordinate pattern general\"")
	case len(counts) == 2 && (m == rows && rows > 1 || m > n+1 && m > rows):
		return t.fail("%q may be an edge, or the counts of a METIS file or an edge list; --format edges reads it as an edge, and \"p edge\" before it as the counts of a list", t.rows[0].text)
	}
	return nil
}

// isTGF recognises a list of vertices, a line "#", and edges among those vertices.
func (t *table) isTGF() bool {
	at := bytes.Index(t.text, []byte("\n#\n"))
	if at < 0 {
		return false
	}
	border := 2 + bytes.Count(t.text[:at], []byte("\n"))
	var declared register
	for i, r := range t.rows {
		cells := words(nil, r.text)
		if r.line < border && declared.number(cells[0]) != i {
			return false
		}
		if known := len(declared.names); r.line > border && (len(cells) < 2 || max(declared.number(cells[0]), declared.number(cells[1])) >= known) {
			return false
		}
	}
	return t.rows[len(t.rows)-1].line > border
}
