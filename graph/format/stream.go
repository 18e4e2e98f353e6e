package format

import (
	"bufio"
	"bytes"
	"io"
	"iter"

	"github.com/minrank/minrank/internal/limit"
	"github.com/minrank/minrank/internal/unpack"
)

// Each yields the instances of a stream that has one on each line, as graph6,
// sparse6, digraph6, JSON, "{[2],[1]}" or "(1|2),(2|1)", in constant memory. A bad
// line yields an error with its number, and the rest go on. Any other input is one
// instance, as for [Read].
func Each(name string, r io.Reader, options Options) iter.Seq2[*File, error] {
	return func(yield func(*File, error) bool) {
		r, err := unpack.Stream(r)
		if err != nil {
			yield(nil, named(name, err))
			return
		}
		var seen bytes.Buffer
		lined := hasLines(io.TeeReader(r, &seen), options)
		if r = io.MultiReader(&seen, r); !lined {
			yield(Read(name, r, options))
			return
		}
		lines, number := newScanner(r), 0
		p := &parser{}
		for lines.Scan() && lines.Err() == nil { // the last line before a fault may be partial
			number++
			if line := content(lines.Bytes()); line != nil && !yield(p.single(name, number, line, options)) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			yield(nil, &Error{File: name, Line: number + 1, Err: unpack.Explain(err)})
		}
	}
}

func newScanner(r io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 1<<12), limit.Bytes.Most)
	lines.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		line, _, _ := bytes.Cut(data, []byte("\n"))
		if at := bytes.IndexByte(line, '\r'); at >= 0 && at < len(line)-1 {
			return at + 1, data[:at], nil
		}
		return bufio.ScanLines(data, atEnd)
	})
	return lines
}

// content returns what a line holds, or nil.
func content(line []byte) []byte {
	if line = withoutHeader(trim(line)); len(line) == 0 || isComment(line) {
		return nil
	}
	return line
}

// hasLines reports whether most of the first lines are instances. So is an empty stream.
func hasLines(r io.Reader, options Options) bool {
	const enough = 8
	switch options.Format {
	case Graph6, Digraph6, Sparse6:
		return true
	case "", JSON, Notation:
	default:
		return false
	}
	good, bad, problems := 0, 0, 0
	for lines := newScanner(r); good+bad < enough && good < 2 && lines.Scan(); {
		line := content(lines.Bytes())
		if line == nil {
			continue
		}
		if problemRow.Match(line) {
			problems++
		}
		if _, err := new(parser).single("", 0, line, options); err == nil && line[0] != '(' {
			good++
		} else if bad++; problems == 2 {
			return true
		}
	}
	return good >= min(bad, 2) && (good > 0 || bad == 0)
}

// single reads one line. It keeps the parser's storage for the next.
func (p *parser) single(name string, number int, line []byte, options Options) (file *File, err error) {
	*p = parser{Options: options, text: line, arcs: p.arcs[:0]}
	// As graph6, "{" is 60 vertices, and takes 296 bytes.
	switch rest := trim(line[1:]); {
	case line[0] == '(':
		p.file.Format = Notation
		err = p.notation()
	case line[0] != '{' || len(rest) == 0 || !bytes.ContainsAny(line, `",:0123456789`) && len(line) == 296:
		err = p.nautyLine(line)
	case rest[0] == '"':
		p.file.Format = JSON
		err = p.json()
	default:
		p.file.Format = Notation
		err = p.notation()
	}
	if err != nil {
		fault := named(name, err)
		fault.Line = number
		return nil, fault
	}
	file = new(p.file)
	file.Line, file.Text = number, string(line)
	return file, nil
}
