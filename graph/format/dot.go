package format

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/minrank/minrank/internal/limit"
	"github.com/minrank/minrank/internal/position"
)

var (
	dotPlace   = regexp.MustCompile(`line=(\d+)|^(\d+):\d+:`)
	dotEscape  = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\x00", `\0`)
	dotRestore = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n", `\r`, "\r", `\0`, "\x00")
)

// dotWalk collects the arcs of a syntax tree.
type dotWalk struct {
	*parser
	register
	directed      bool
	subgraphs     map[string][]int
	numbers       []int // 0, 1, 2, …, from which to cut sets of one
	twoWay, depth int
}

func (p *parser) dot() error {
	if at := dotStart.FindIndex(p.text[:min(len(p.text), 4096)]); at != nil && !bytes.Contains(p.text[:at[0]], []byte("/*")) { // blank out a title
		p.text = append(bytes.Repeat([]byte("\n"), bytes.Count(p.text[:at[0]], []byte("\n"))), p.text[at[0]:]...)
	}
	if err := p.checkBraces(); err != nil {
		return err
	}
	file, err := dot.ParseBytes(append(p.text, '\n'))
	if err != nil {
		if place := dotPlace.FindSubmatch([]byte(err.Error())); place != nil {
			p.line, _ = whole(slices.Concat(place[1], place[2]))
			return p.fail("this is not valid DOT")
		}
		return p.fail("this is not valid DOT: %s", printable([]byte(err.Error())))
	}
	if len(file.Graphs) != 1 {
		return p.fail("the file holds %d graphs; put each in a file of its own, and 'minrank batch' solves them all", len(file.Graphs))
	}
	w := &dotWalk{parser: p, directed: file.Graphs[0].Directed, subgraphs: map[string][]int{}}
	if !w.directed {
		p.saysUndirected()
	}
	if _, err := w.block(file.Graphs[0].Stmts, false); err != nil {
		return err
	}
	if w.twoWay > 0 {
		p.notice("an edge with dir=both or dir=none was read as two arcs")
	}
	return p.build(len(w.names), w.names)
}

// checkBraces bounds the nesting before the parser recurses on it.
func (p *parser) checkBraces() error {
	depth, text := 0, p.text
	skipPast := func(at int, end string) int {
		if length := bytes.Index(text[at:], []byte(end)); length >= 0 {
			return at + length + len(end) - 1
		}
		return len(text)
	}
	for at, angles := 0, 0; at < len(text); at++ {
		switch c := text[at]; {
		case c == '<':
			angles++
		case angles > 0:
			if c == '>' {
				angles--
			}
		case c == '"':
			for at++; at < len(text) && text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case c == '#' || bytes.HasPrefix(text[at:], []byte("//")):
			at = skipPast(at, "\n")
		case bytes.HasPrefix(text[at:], []byte("/*")):
			at = skipPast(at+2, "*/")
		case c == '}':
			depth--
		case c == '{':
			if depth++; limit.Nesting.Check(depth) != nil {
				p.line = position.Line(text, at)
				return p.fail("the subgraphs have %w", limit.Nesting.Check(depth))
			}
		}
	}
	if depth > 0 {
		p.line = position.Line(text, len(text)-1)
		return p.fail("a closing brace is missing; the file may be cut short")
	}
	return nil
}

// block returns the vertices that the statements of a subgraph name.
func (w *dotWalk) block(statements []ast.Stmt, twoWay bool) (members []int, err error) {
	w.depth++
	defer func() { w.depth-- }()
	for _, statement := range statements {
		var named []int
		switch s := statement.(type) {
		case *ast.NodeStmt:
			named, err = w.vertex(s.Node, twoWay)
		case *ast.Subgraph:
			named, err = w.vertex(s, twoWay)
		case *ast.EdgeStmt:
			named, err = w.chain(s, twoWay)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				twoWay = isTwoWay(s.Attrs, twoWay)
			}
		}
		if err != nil {
			return nil, err
		} else if w.depth > 1 {
			members = append(members, named...)
		}
	}
	return members, nil
}

func isTwoWay(attributes []*ast.Attr, twoWay bool) bool {
	for _, a := range attributes {
		if value := dotName(a.Val); dotName(a.Key) == "dir" {
			twoWay = value == "both" || value == "none"
		}
	}
	return twoWay
}

func dotName(id string) string {
	if len(id) > 1 && id[0] == '"' {
		return dotRestore.Replace(id[1 : len(id)-1])
	}
	return id
}

func (w *dotWalk) vertex(v ast.Vertex, twoWay bool) (members []int, err error) {
	switch v := v.(type) {
	case *ast.Node:
		j := w.number([]byte(dotName(v.ID)))
		if j == len(w.numbers) {
			w.numbers = append(w.numbers, j)
		}
		return w.numbers[j : j+1 : j+1], nil
	case *ast.Subgraph:
		members, err = w.block(v.Stmts, twoWay)
		if v.ID != "" { // a name that comes again adds to its subgraph
			members = append(w.subgraphs[dotName(v.ID)], members...)
		}
		slices.Sort(members)
		members = slices.Compact(members)
		w.subgraphs[dotName(v.ID)] = slices.Clone(members)
	}
	return members, err
}

func (w *dotWalk) chain(s *ast.EdgeStmt, inherited bool) (members []int, err error) {
	tails, err := w.vertex(s.From, inherited)
	members, twoWay := slices.Clip(tails), isTwoWay(s.Attrs, inherited)
	for edge := s.To; edge != nil && err == nil; edge = edge.To {
		heads, err := w.vertex(edge.Vertex, inherited)
		if err != nil {
			return nil, err
		}
		if err := limit.Arcs.Check(len(w.arcs) + len(tails)*len(heads)); err != nil {
			return nil, w.fail("the graph has %w", err)
		}
		if twoWay && w.directed {
			w.twoWay++
		}
		for _, u := range tails {
			for _, v := range heads {
				if err := w.arc(u, v, twoWay || !edge.Directed); err != nil {
					return nil, err
				}
			}
		}
		if tails = heads; w.depth > 1 {
			members = append(members, heads...)
		}
	}
	return members, err
}
