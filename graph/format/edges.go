package format

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
)

// What the comments of SNAP and KONECT say of a list.
var (
	saysDirected   = regexp.MustCompile(`(?im)^(#\s*directed\b|%\s*asym\b)`)
	saysUndirected = regexp.MustCompile(`(?im)^(#\s*undirected\b|%\s*sym\b)`)
	saysBipartite  = regexp.MustCompile(`(?m)^%\s*bip\b`)
	snapCounts     = regexp.MustCompile(`(?i)#\s*nodes:\s*(?P<n>\d+)\s+edges:\s*(?P<m>\d+)`)
	konectCounts   = regexp.MustCompile(`(?m)^%\s*(?P<m>\d+)\s+(?P<n>\d+)\s+\d+\s*$`)

	tailTitle = regexp.MustCompile(`(?i)^(source|from|src|tail|origin|start|head)[ _]?(node|vertex)?[ _]?(id)?$|^(node|vertex|id|v|character|protein|user)[ _]?(1|a)$|^u$`)
	headTitle = regexp.MustCompile(`(?i)^(target|to|dst|dest|destination|end|head|tail)[ _]?(node|vertex)?[ _]?(id)?$|^(node|vertex|id|v|character|protein|user)[ _]?(2|b)$|^v$`)
)

// edgeList is the reading of a table as pairs.
type edgeList struct {
	*table
	register
	first, width int
	ends         [2]int // their columns
	titled       bool   // a header row explains the other columns
	size         int    // from a size line, or 0
	arrows       bool
	weighted     bool
}

func (p *parser) edgeList() error {
	l := &edgeList{table: p.survey(), ends: [2]int{0, 1}}
	l.skipHeadings()
	if p.line = 0; l.first == len(l.rows) {
		return p.fail("there are no edges here")
	}
	preamble, _, _ := bytes.Cut(p.text[:min(len(p.text), 4096)], append([]byte("\n"), l.rows[l.first].text...))
	if saysBipartite.Match(preamble) {
		return p.fail("this KONECT list is bipartite, and numbers its two sides alike, so it is no graph as it stands")
	}
	for i := l.first; i < len(l.rows); i++ {
		if err := l.edge(l.cellsOf(i)); err != nil {
			return err
		}
	}
	if err := l.orderNumbers(); err != nil {
		return err
	}
	switch {
	case p.Direction != AsWritten || l.arrows || saysDirected.Match(preamble):
	case saysUndirected.Match(preamble):
		p.Direction = Undirected
	default:
		p.guessDirection(len(l.names))
	}
	if l.weighted {
		p.notice("each row is one pair; its other columns were ignored")
	}
	if err := p.build(len(l.names), l.names); err != nil {
		return err
	}
	l.compareCounts(preamble)
	return nil
}

var arrow = regexp.MustCompile(`^(.+?)\s*(->|--|<->|→)\s*(.+?)$|^(\d+)(-)(\d+)$`)

// cellsOf splits a row, and takes out an arrow between its ends.
func (l *edgeList) cellsOf(i int) (cells [][]byte, sign string) {
	cells = l.split(i)
	if len(cells) == 1 {
		if m := arrow.FindSubmatch(cells[0]); m != nil {
			cells = slices.DeleteFunc(m[1:], func(cell []byte) bool { return cell == nil })
		}
	}
	if len(cells) > 2 && slices.Contains([]string{"->", "→", "--", "-", "<->"}, string(cells[1])) {
		sign = string(cells[1])
		cells = slices.Delete(cells, 1, 2)
	}
	for len(cells) > 2 && len(cells[len(cells)-1]) == 0 && !l.titled {
		cells = cells[:len(cells)-1]
	}
	return cells, sign
}

// skipHeadings passes over titles, a size line and a header row.
func (l *edgeList) skipHeadings() {
	isNumbers := func(i int) bool {
		cells, _ := l.cellsOf(i)
		return len(cells) > 1 && isNumber(cells[0]) && isNumber(cells[1])
	}
	numbers := len(l.rows) // the rows from here on are pairs of numbers
	for numbers > 0 && isNumbers(numbers-1) {
		numbers--
	}
	for ; l.first < min(mostTitles, len(l.rows)-1) && !l.titled; l.first++ {
		cells, _ := l.cellsOf(l.first)
		tail, head := slices.IndexFunc(cells, tailTitle.Match), slices.IndexFunc(cells, headTitle.Match)
		if tail == 0 && head == 0 { // "head" and "tail" each name either end
			head = 1
		}
		switch size, isSize := whole(l.rows[l.first].text); {
		case tail >= 0 && head >= 0 && tail != head && !l.recurs(cells[tail], cells[head]):
			l.ends, l.titled = [2]int{tail, head}, true
		case isSize:
			l.size = size
		case isNumbers(l.first):
			return
		case numbers <= mostTitles && 2*numbers <= len(l.rows):
			l.notice("line %d, %.40q, was taken for a heading", l.line, l.rows[l.first].text)
		case len(cells) < 2 || len(cells[1]) == 0 || slices.ContainsFunc(cells[min(2, len(cells)):], isLabel):
			l.notice("line %d, %.40q, was taken for a title", l.line, l.rows[l.first].text)
		default:
			if len(l.rows) > 3 && !l.recurs(cells[0], cells[1]) {
				l.warn("line %d, %.40q, was read as an edge, though its ends appear nowhere else; a # before it makes it a title", l.rows[l.first].line, l.rows[l.first].text)
			}
			return
		}
	}
}

// recurs reports whether a later row has one of the two names.
func (l *edgeList) recurs(a, b []byte) bool {
	for i := l.first + 1; i < len(l.rows); i++ {
		if text := l.rows[i].text; bytes.Contains(text, a) || bytes.Contains(text, b) {
			saved := l.cells
			l.cells = nil
			cells, _ := l.cellsOf(i)
			if l.cells = saved; slices.ContainsFunc(cells, func(cell []byte) bool { return bytes.Equal(cell, a) || bytes.Equal(cell, b) }) {
				return true
			}
		}
	}
	return false
}

func (l *edgeList) edge(cells [][]byte, sign string) error {
	const mostColumns = 4 // the ends, a weight and a time
	l.width = cmp.Or(l.width, len(cells))
	switch {
	case len(cells) <= max(l.ends[0], l.ends[1]) || len(cells[l.ends[0]]) == 0 || len(cells[l.ends[1]]) == 0:
		return l.fail("expected two vertices; the file is cut short, or in no format that minrank reads")
	case l.Format == EdgeList:
	case len(cells) != l.width:
		return l.fail("this row has %d columns and the first has %d, which is no edge list; --format edges reads the first two of each", len(cells), l.width)
	case !l.titled && (len(cells) > mostColumns || len(cells) == mostColumns && len(l.rows) <= mostColumns || slices.ContainsFunc(cells[2:], isLabel)):
		return l.fail("expected two vertices and at most a weight, not %d columns; --format edges reads the first two", len(cells))
	}
	var ends [2]int
	for side, column := range l.ends {
		name := cells[column]
		if _, isWhole := whole(name); isWhole && name[0] == '0' {
			name = name[min(len(name)-len(bytes.TrimLeft(name, "0")), len(name)-1):]
		}
		ends[side] = l.number(name)
	}
	if err := l.vertices(len(l.names)); err != nil {
		return err
	}
	directed := sign == "->" || sign == "→"
	l.arrows, l.weighted = l.arrows || sign != "", l.weighted || len(cells) > 2
	return l.arc(ends[0], ends[1], sign != "" && !directed)
}

// orderNumbers sorts the vertices if all are numbers, and adds those that a size
// line promises.
func (l *edgeList) orderNumbers() error {
	l.line = 0
	values := make([]int, len(l.names))
	for j, name := range l.names {
		var err error
		if values[j], err = strconv.Atoi(name); err != nil || strconv.Itoa(values[j]) != name {
			values = nil
			break
		}
	}
	if values == nil && l.size > 0 && l.size != len(l.names) {
		return l.fail("the first line says %d, but the list names %d vertices", l.size, len(l.names))
	} else if values == nil {
		return nil
	}
	sorted := slices.Sorted(slices.Values(values))
	least, most := sorted[0], sorted[len(sorted)-1]
	switch from := min(least, 1); {
	case l.size > 0 && (least < 0 || most >= from+l.size || l.size == len(l.rows)-l.first && l.size != len(values) || l.vertices(l.size) != nil):
		return l.fail("the first line, %d, does not count the vertices %d to %d", l.size, least, most)
	case l.size > 0:
		sorted = sorted[:0]
		for v := range l.size {
			sorted = append(sorted, from+v)
		}
	case most-from >= len(sorted):
		l.notice("the numbers run to %d, but only the %d that appear are vertices", most, len(sorted))
	}
	for j, v := range values {
		values[j], _ = slices.BinarySearch(sorted, v)
	}
	for i, a := range l.arcs {
		l.arcs[i] = [2]int32{int32(values[a[0]]), int32(values[a[1]])}
	}
	l.names = l.names[:0]
	for _, v := range sorted {
		l.names = append(l.names, strconv.Itoa(v))
	}
	return nil
}

func (l *edgeList) compareCounts(preamble []byte) {
	for _, counts := range []*regexp.Regexp{snapCounts, konectCounts} {
		if m := counts.FindSubmatch(preamble); m != nil {
			vertices, _ := whole(m[counts.SubexpIndex("n")])
			edges, _ := whole(m[counts.SubexpIndex("m")])
			if l.compare(edges, len(l.rows)-l.first); vertices != len(l.names) {
				l.warn("the header promises %d vertices, but the list names %d; each isolated vertex left out would add 1 to the min-rank", vertices, len(l.names))
			}
		}
	}
}
