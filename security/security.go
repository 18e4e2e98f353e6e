// Package security says what an adversary learns from a broadcast, and builds
// broadcasts from which it learns nothing.
//
// An adversary of strength t holds t of the messages and hears transmissions. Weak
// and block security assume that the messages are uniformly random and independent.
// Strong security does not: it comes from fresh random symbols. The theory is that
// of Dau, Skachek and Chee, "On the Security of Index Coding with Side Information".
package security

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/minrank/minrank/code"
	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/internal/check"
	"github.com/minrank/minrank/internal/limit"
)

// Broadcast is a list of linear transmissions.
type Broadcast struct {
	Field *gfq.Field
	// The transmissions combine so many messages, and after those so many random symbols.
	Messages, Random int
	Transmissions    []gfq.Sparse
}

func (b Broadcast) check() error {
	if b.Field == nil || b.Messages < 1 || b.Random < 0 {
		return errors.New("a broadcast needs a field and a message")
	}
	return errors.Join(limit.Messages.Check(b.Messages+b.Random), check.Shape(b.Field, b.Messages+b.Random, b.Transmissions))
}

// exposed returns the combinations of messages alone that the transmissions give
// away: the paper's C(L). The broadcast must have passed its check.
func (b Broadcast) exposed(transmissions []gfq.Sparse) *code.Code {
	var words []gfq.Sparse
	masks := map[int]gfq.Sparse{} // by last random symbol
	for _, row := range transmissions {
		for len(row) > 0 && masks[row[len(row)-1].Index] != nil {
			last := row[len(row)-1]
			mask := masks[last.Index]
			row = b.Field.Combine(row, b.Field.Neg(b.Field.Div(last.Value, mask[len(mask)-1].Value)), mask)
		}
		if len(row) > 0 && row[len(row)-1].Index >= b.Messages {
			masks[row[len(row)-1].Index] = row
		} else {
			words = append(words, row)
		}
	}
	return mustSpan(b.Field, b.Messages, words)
}

// mustSpan is for rows that are known to be well-formed.
func mustSpan(field *gfq.Field, n int, rows []gfq.Sparse) *code.Code {
	c, err := code.New(field, n, rows)
	if err != nil {
		panic(err)
	}
	return c
}

// subsets yields each set of so many transmissions, with their numbers, in storage
// that it reuses.
func (b Broadcast) subsets(size int) iter.Seq2[[]int, []gfq.Sparse] {
	return func(yield func([]int, []gfq.Sparse) bool) {
		numbers, rows := make([]int, size), make([]gfq.Sparse, size)
		var extend func(at, from int) bool
		extend = func(at, from int) bool {
			if at == size {
				return yield(numbers, rows)
			}
			for t := from; t+size-at <= len(b.Transmissions); t++ {
				if numbers[at], rows[at] = t, b.Transmissions[t]; !extend(at+1, t+1) {
					return false
				}
			}
			return true
		}
		extend(0, 0)
	}
}

// Exposure is what one adversary learns when it hears every transmission.
type Exposure struct {
	// Learns lists the messages that it can compute, beyond those that it holds.
	Learns []int
	// Leak encloses the fewest other messages about which, together, it learns
	// something; Leak.Word is such a combination. Its block security is one less.
	// If it learns nothing at all, that is one more than the messages it lacks.
	Leak code.Distance
	// ListExponent is e, where q^e message vectors fit all that it knows.
	ListExponent int
}

// Expose returns what an adversary learns who holds the given messages.
func Expose(ctx context.Context, b Broadcast, holds []int) (*Exposure, error) {
	if err := b.check(); err != nil {
		return nil, err
	}
	held, lacked := make([]bool, b.Messages), b.Messages
	for _, j := range holds {
		if j < 0 || j >= b.Messages {
			return nil, fmt.Errorf("the adversary holds message %d, but the messages are 1 to %d", j+1, b.Messages)
		} else if !held[j] {
			held[j], lacked = true, lacked-1
		}
	}
	var rows []gfq.Sparse
	for _, row := range b.exposed(b.Transmissions).Basis() {
		rows = append(rows, slices.DeleteFunc(slices.Clone(row), func(t gfq.Term) bool { return held[t.Index] }))
	}
	c := mustSpan(b.Field, b.Messages, rows)
	e := &Exposure{Leak: c.Distance(ctx), ListExponent: lacked - c.Dim()}
	if c.Dim() == 0 {
		e.Leak = code.Distance{Lower: lacked + 1, Upper: lacked + 1}
	}
	for _, row := range c.Basis() { // a unit vector of a code is a row of its reduced echelon form
		if len(row) == 1 {
			e.Learns = append(e.Learns, row[0].Index)
		}
	}
	return e, nil
}
