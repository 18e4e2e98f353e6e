package format

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	problemLine  = regexp.MustCompile(`(?im)^[ \t]*p[ \t]+(` + strings.Join(slices.Concat(undirectedKinds, directedKinds), "|") + `|cnf|wcnf)[ \t]+[-\d]`)
	otherProblem = regexp.MustCompile(`(?i)^p[ \t]+[a-z]{2,}([ \t]+\d+){2,}\n`)
	taggedPair   = regexp.MustCompile(`(?i)^[eap][ \t]+\d+[ \t]+\d+`)
	dotStart     = regexp.MustCompile(`(?im)^[ \t]*(/\*.*\*/\s*)?(strict\s+)?(di)?graph(\s+[^\s{]+|\s*"[^"]*")?\s*\{`)
	notationSet  = regexp.MustCompile(`\(\s*[x_\d, ]+\||\{\s*[\[{]`)

	errSeveral = errors.New("the file holds several instances; 'minrank batch' solves them all")
)

// foreign are formats that are not read, and might be taken for ones that are.
var foreign = []struct {
	name string
	mark *regexp.Regexp
}{
	{"GML", regexp.MustCompile(`(?im)^\s*graph\s*\[`)},
	{"Pajek", regexp.MustCompile(`(?im)^\s*\*(vertices|network)\b`)},
	{"LEDA", regexp.MustCompile(`(?m)^LEDA\.GRAPH`)},
	{"UCINET DL", regexp.MustCompile(`(?im)^dl[\s,]+n\s*=`)},
	{"TSPLIB", regexp.MustCompile(`(?m)^DIMENSION\s*:`)},
	{"GDF", regexp.MustCompile(`(?im)^nodedef>`)},
	{"a pointer of Git LFS", regexp.MustCompile(`^version \S+git-lfs`)},
	{"planar_code", regexp.MustCompile(`^>>planar_code`)},
	{"adjacency lists", regexp.MustCompile(`(?m)^\s*\w+ ?:[ \t\w,;\[\]]*\n\s*\w+ ?:[ \t\w,;\[\]]*$`)},
}

func refuse(name string) error {
	return fmt.Errorf("this looks like %s, which minrank does not read; save it as DIMACS, GraphML or an edge list", name)
}

// head returns the first lines that are not comments, cut to a size on which
// patterns are quick. It also finds any problem line, however long the preamble.
func (p *parser) head() (head []byte, problem bool) {
	const mostLines, longest = 40, 400
	kept := 0
	for line := range p.lines() {
		if line[0]|0x20 == 'p' && len(line) < longest && problemLine.Match(line) {
			return nil, true
		}
		if kept < mostLines && !isComment(line) {
			head, kept = append(append(head, line[:min(len(line), longest)]...), '\n'), kept+1
		}
	}
	return head, false
}

func (p *parser) detect() (Format, error) {
	switch text := trim(p.text); {
	case text[0] == '{' && bytes.HasPrefix(trim(text[1:]), []byte(`"`)):
		return JSON, nil
	case text[0] == '<' && bytes.Contains(text, []byte("graphml")):
		return GraphML, nil
	case text[0] == '<' && bytes.Contains(text, []byte("<gexf")):
		return "", refuse("GEXF")
	case bytes.HasPrefix(text, []byte("<?xml")) || bytes.HasPrefix(text, []byte("<!")) || bytes.HasPrefix(text, []byte("<html")):
		return "", refuse("XML or a web page")
	case bannerLine.Match(text[:min(len(text), 4096)]):
		return MatrixMarket, nil
	}
	head, problem := p.head()
	lines := bytes.Split(trim(head), []byte("\n"))
	switch {
	case problem || otherProblem.Match(head):
		return DIMACS, nil
	case len(head) == 0:
		return "", errors.New("the file holds nothing but comments")
	case dotStart.Match(head) || bytes.HasPrefix(head, []byte("/*")):
		return DOT, nil
	case 2*count(lines, looksLikeNauty) >= len(lines) && looksLikeNauty(lines[len(lines)-1]):
		return Graph6, nil
	case notationSet.Match(head):
		return Notation, nil
	}
	for _, f := range foreign {
		if f.mark.Match(head) {
			return "", refuse(f.name)
		}
	}
	remarks := count(lines, func(line []byte) bool {
		return line[0]|0x20 == 'c' && (len(line) == 1 || line[1] <= ' ') && !isTableRow(line)
	})
	if 2*count(lines, taggedPair.Match) > len(lines)-remarks || remarks == len(lines) {
		return DIMACS, nil
	}
	return p.survey().classify()
}

func count(lines [][]byte, is func([]byte) bool) (n int) {
	for _, line := range lines {
		if is(line) {
			n++
		}
	}
	return n
}

// isTableRow reports whether a line could be two names and a weight.
func isTableRow(line []byte) bool {
	w := words(nil, line)
	return len(w) == 2 || len(w) == 3 && isNumber(w[2])
}
