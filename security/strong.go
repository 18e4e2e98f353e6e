package security

import (
	"context"
	"errors"
	"fmt"

	"github.com/minrank/minrank/code"
	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/internal/check"
	"github.com/minrank/minrank/internal/limit"
)

// Protect is the paper's Construction A. It adds μ random symbols to a broadcast of
// κ transmissions that has none, and spreads both over N = κ + μ + 2δ by a
// Reed–Solomon code. Any μ of the new transmissions tell nothing, and any N − 2δ give
// all the old ones. The field must have more than N elements, unless μ = δ = 0.
func Protect(b Broadcast, eavesdrop, errs int) (Broadcast, error) {
	if err := b.check(); err != nil {
		return b, err
	}
	rank, q := len(b.Transmissions), b.Field.Order()
	length := rank + min(eavesdrop, q) + 2*min(errs, q)
	switch {
	case b.Random != 0 || eavesdrop < 0 || errs < 0:
		return b, errors.New("the broadcast has random symbols already, or a count is negative")
	case length == rank:
		return b, nil
	case length >= q:
		return b, fmt.Errorf("%v is too small for %d transmissions, %d overheard and %d errors", b.Field, rank, eavesdrop, errs)
	}
	if err := limit.Arcs.Check(length * (b.Messages + eavesdrop)); err != nil {
		return b, fmt.Errorf("the protected code would be too large: as many terms as %w", err)
	}
	vandermonde, err := code.ReedSolomon(b.Field, length, rank+eavesdrop)
	if err != nil {
		return b, err
	}
	protected := Broadcast{b.Field, b.Messages, eavesdrop, nil}
	for _, column := range gfq.Transpose(vandermonde, length) {
		sum := b.Field.NewVector(b.Messages + eavesdrop)
		for _, c := range column {
			source := gfq.Sparse{{Index: b.Messages + c.Index - rank, Value: 1}}
			if c.Index < rank {
				source = b.Transmissions[c.Index]
			}
			for _, t := range source {
				b.Field.Set(sum, t.Index, b.Field.Add(b.Field.At(sum, t.Index), b.Field.Mul(c.Value, t.Value)))
			}
		}
		protected.Transmissions = append(protected.Transmissions, b.Field.Unpack(sum))
	}
	return protected, nil
}

// CheckSecrecy returns nil if no set of so many transmissions tells anything about
// the messages, whichever of them the adversary holds.
func CheckSecrecy(ctx context.Context, b Broadcast, eavesdrop int) error {
	if err := b.check(); err != nil || eavesdrop <= 0 {
		return err
	}
	// It is enough that the random parts of any so many are independent. They are if
	// those parts form a code of that dimension that meets the Singleton bound.
	length := len(b.Transmissions)
	masks := mustSpan(b.Field, length, b.columns(b.Messages))
	if masks.Dim() >= eavesdrop && masks.Distance(brief(ctx)).Lower > length-masks.Dim() {
		return nil
	}
	for numbers, rows := range b.subsets(min(eavesdrop, length)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if b.exposed(rows).Dim() > 0 {
			return fmt.Errorf("transmissions %v give away a combination of messages", fromOne(numbers))
		}
	}
	return nil
}

// CheckCorrection returns nil if every receiver decodes though so many
// transmissions are wrong. That is so exactly if it decodes with any twice as many lost.
func CheckCorrection(ctx context.Context, b Broadcast, in *graph.Instance, errs int) error {
	in, err := in.Normalize()
	if err = errors.Join(err, b.check()); err != nil {
		return err
	}
	length, width := len(b.Transmissions), b.Messages+b.Random
	if errs < 0 || errs > length/2 || in.Messages != b.Messages {
		return fmt.Errorf("%d transmissions on %d messages cannot correct %d errors for this instance", length, b.Messages, errs)
	}
	// It is enough that the transmissions which are left give the lost ones.
	if errs == 0 || mustSpan(b.Field, length, b.columns(0)).Distance(ctx).Lower > 2*errs {
		return check.Listen(b.Field, width, b.Transmissions).Serves(ctx, in)
	}
	for numbers, rows := range b.subsets(length - 2*errs) {
		if err := check.Listen(b.Field, width, rows).Serves(ctx, in); err != nil {
			return fmt.Errorf("from transmissions %v: %w", fromOne(numbers), err)
		}
	}
	return nil
}

func fromOne(numbers []int) []int {
	counted := make([]int, len(numbers))
	for at, number := range numbers {
		counted[at] = number + 1
	}
	return counted
}
