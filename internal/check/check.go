// Package check decides what a receiver can compute from a code. It is the
// judge of every search, and shares no code with them beyond gfq.
//
// Someone who holds the messages X can compute message j exactly when the code
// has a word that is 1 at j and otherwise zero outside X, and else learns nothing
// of j (Dau, Skachek and Chee, Lemma 4.3). In reduced echelon form, only the rows
// with a pivot in X or at j can take part in that word, so a sparse code on a
// sparse instance is checked in about linear time.
package check

import (
	"context"
	"fmt"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
)

// Code returns nil if the transmissions serve every receiver of the instance
// and show none of them a forbidden message.
func Code(ctx context.Context, field *gfq.Field, in *graph.Instance, transmissions []gfq.Sparse) error {
	if err := Shape(field, in.Messages, transmissions); err != nil {
		return err
	}
	return Listen(field, in.Messages, transmissions).Serves(ctx, in)
}

// Serves is [Code] for transmissions that are already prepared.
func (l *Listener) Serves(ctx context.Context, in *graph.Instance) error {
	for i, r := range in.Receivers {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, j := range r.Wants {
			if l.Word(r.Has, j) == nil {
				return fmt.Errorf("receiver %d cannot decode message %d", i+1, j+1)
			}
		}
		for _, j := range r.Forbidden {
			if l.Word(r.Has, j) != nil {
				return fmt.Errorf("receiver %d learns message %d, which is forbidden to it", i+1, j+1)
			}
		}
	}
	return nil
}

// Shape returns nil if the transmissions are well-formed vectors of GF(q)^n.
func Shape(field *gfq.Field, n int, transmissions []gfq.Sparse) error {
	for i, row := range transmissions {
		for place, t := range row {
			switch {
			case t.Index < 0 || t.Index >= n:
				return fmt.Errorf("transmission %d names message %d, but the messages are 1 to %d", i+1, t.Index+1, n)
			case place > 0 && row[place-1].Index >= t.Index:
				return fmt.Errorf("transmission %d names message %d twice or out of order", i+1, t.Index+1)
			case t.Value == 0 || int(t.Value) >= field.Order():
				return fmt.Errorf("transmission %d has the coefficient %d, which is no non-zero element of %v", i+1, t.Value, field)
			}
		}
	}
	return nil
}

// Wish is a receiver together with one message that it wants.
type Wish struct{ Receiver, Message int }

// Acyclic returns nil if no wish's receiver holds the message of a later wish,
// and no message comes twice. The wishes' rows of any fitting matrix are then
// triangular, so their number is a lower bound on its rank.
func Acyclic(in *graph.Instance, wishes []Wish) error {
	heldBy := map[int]int{} // message → a receiver that holds it and came earlier
	listed := map[int]bool{}
	for _, w := range wishes {
		if w.Receiver < 0 || w.Receiver >= len(in.Receivers) {
			return fmt.Errorf("there is no receiver %d", w.Receiver+1)
		}
		r, wanted := in.Receivers[w.Receiver], false
		for _, j := range r.Wants {
			wanted = wanted || j == w.Message
		}
		if !wanted {
			return fmt.Errorf("receiver %d does not want message %d", w.Receiver+1, w.Message+1)
		}
		if listed[w.Message] {
			return fmt.Errorf("message %d comes twice", w.Message+1)
		}
		if earlier, held := heldBy[w.Message]; held {
			return fmt.Errorf("receiver %d holds message %d, which comes after its own", earlier+1, w.Message+1)
		}
		listed[w.Message] = true
		for _, j := range r.Has {
			heldBy[j] = w.Receiver
		}
	}
	return nil
}
