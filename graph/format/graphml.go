package format

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"

	"github.com/minrank/minrank/internal/limit"
)

// graphML is the state of reading GraphML.
type graphML struct {
	*parser
	register
	open     []string // the elements
	graphs   int
	declared []bool
	// said is whether the file gives the direction of any edge.
	edgeDefault string
	said        bool
}

func (p *parser) graphML() error {
	g := &graphML{parser: p}
	decoder := xml.NewDecoder(bytes.NewReader(p.text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	for {
		token, err := decoder.RawToken()
		p.line, _ = decoder.InputPos()
		switch t := token.(type) {
		case xml.StartElement:
			err = g.start(t)
		case xml.EndElement:
			if len(g.open) == 0 || g.open[len(g.open)-1] != t.Name.Local {
				return p.fail("bad XML: </%.40s> closes nothing", t.Name.Local)
			}
			g.open = g.open[:len(g.open)-1]
		}
		if syntax := new(xml.SyntaxError); errors.As(err, &syntax) {
			return p.fail("bad XML: %s", printable([]byte(syntax.Msg)))
		} else if errors.Is(err, io.EOF) {
			return g.finish()
		} else if err != nil {
			return err
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

func (g *graphML) start(e xml.StartElement) error {
	inData := slices.Contains(g.open, "data") || slices.Contains(g.open, "default")
	if g.open = append(g.open, e.Name.Local); limit.Nesting.Check(len(g.open)) != nil {
		return g.fail("the XML has %w", limit.Nesting.Check(len(g.open)))
	}
	switch {
	case inData:
	case e.Name.Local == "graph" && g.graphs > 0:
		return g.fail("a second or nested graph; a file holds one flat graph")
	case e.Name.Local == "graph":
		g.graphs, g.edgeDefault = 1, attribute(e, "edgedefault")
	case e.Name.Local == "hyperedge":
		return g.fail("a hyperedge has no meaning as side information")
	case e.Name.Local == "node":
		j, err := g.vertex(e, "id")
		if err != nil {
			return err
		} else if g.declared[j] {
			return g.fail("the node %.40q is declared twice", g.names[j])
		}
		g.declared[j] = true
	case e.Name.Local == "edge":
		return g.edge(e)
	}
	return nil
}

func (g *graphML) vertex(e xml.StartElement, key string) (int, error) {
	name := attribute(e, key)
	if name == "" {
		return 0, g.fail("this %s has no %s", e.Name.Local, key)
	}
	j := g.number([]byte(name))
	if j == len(g.declared) {
		g.declared = append(g.declared, false)
	}
	return j, g.vertices(len(g.names))
}

func (g *graphML) edge(e xml.StartElement) error {
	u, err := g.vertex(e, "source")
	if err != nil {
		return err
	}
	v, err := g.vertex(e, "target")
	if err != nil {
		return err
	}
	direction := attribute(e, "directed")
	if direction == "" {
		direction = g.edgeDefault
	}
	switch direction {
	case "":
		return g.arc(u, v, false)
	case "directed", "true", "1":
		g.said = true
		return g.arc(u, v, false)
	case "undirected", "false", "0":
		g.said = true
		g.saysUndirected()
		return g.arc(u, v, true)
	}
	return g.fail("%.40q is no direction", direction)
}

func (g *graphML) finish() error {
	if len(g.open) > 0 {
		return g.fail("<%.40s> is not closed; the file is cut short", g.open[len(g.open)-1])
	}
	if g.line = 0; slices.Contains(g.declared, false) {
		return g.fail("an edge names the node %.40q, which is not declared", g.names[slices.Index(g.declared, false)])
	}
	if !g.said {
		g.guessDirection(len(g.names))
	}
	return g.build(len(g.names), g.names)
}
