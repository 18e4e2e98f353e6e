// Package format reads and writes instances in the forms that people have them.
// It tells formats apart by content, and refuses what it might misread.
package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/minrank/minrank/graph"
)

// Format names a file format.
type Format string

// The formats.
const (
	DIMACS Format = "dimacs"
	JSON   Format = "json"
)

// Direction overrides how the pairs in a file are read.
type Direction int

const (
	// AsWritten follows the file, and guesses if the file does not say.
	AsWritten Direction = iota
	// Directed reads each pair as one arc, if the file does not say otherwise.
	Directed
	// Undirected adds the reverse of every arc.
	Undirected
)

// Options steer reading. The zero value goes by the content.
type Options struct {
	Format    Format
	Direction Direction
}

// File is an instance as it was read.
type File struct {
	Instance *graph.Instance
	Format   Format
	// Notices tell of guesses and of what was dropped. Warnings say that the
	// instance may not be the one meant, as when the file looks cut short.
	Notices, Warnings []string
}

// Error is a fault in a file.
type Error struct {
	File string
	// Line counts from 1, and is 0 if the fault has no one place.
	Line int
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Read reads one instance. Its errors are of type [*Error], and bear the name.
func Read(name string, r io.Reader, options Options) (*File, error) {
	p := &parser{Options: options}
	err := p.read(r)
	if err == nil {
		return &p.file, nil
	}
	fault := &Error{Err: err}
	errors.As(err, &fault)
	fault.File = name
	return nil, fault
}

func (p *parser) read(r io.Reader) (err error) {
	if p.text, err = io.ReadAll(r); err != nil {
		return err
	}
	if p.file.Format = detect(p.text); p.file.Format == JSON {
		return p.json()
	}
	return p.dimacs()
}
