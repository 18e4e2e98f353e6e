package minrank

import (
	"context"
	"errors"
	"fmt"

	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/internal/check"
)

// Verdict sorts the claims of a result that has passed [Verify], each as a sentence.
type Verdict struct {
	// Checked are the claims that were proven again.
	Checked []string
	// Trusted are those that rest on a search, which Verify does not repeat.
	Trusted []string
}

func (v *Verdict) checked(format string, args ...any) {
	v.Checked = append(v.Checked, fmt.Sprintf(format, args...))
}

func (v *Verdict) trusted(format string, args ...any) {
	v.Trusted = append(v.Trusted, fmt.Sprintf(format, args...))
}

// Verify re-checks a result from its own contents. The error names the first
// claim that is false, or is ctx's.
func Verify(ctx context.Context, r *Result) (*Verdict, error) {
	if r == nil || r.Field == nil {
		return nil, errors.New("the result has no field")
	}
	in, err := r.Instance.Block(max(r.Block, 1))
	if err != nil {
		return nil, err
	}
	if err := r.checkStatus(); err != nil {
		return nil, err
	}
	v := &Verdict{}
	for _, step := range []func(context.Context, *graph.Instance, *Verdict) error{r.verifyCode, r.verifyLower} {
		if err := step(ctx, in, v); err != nil {
			return nil, err
		}
	}
	return v, nil
}

func (r *Result) checkStatus() error {
	length := len(r.Transmissions)
	minimal := r.Distance == Bounds{} || r.Goal != nil && (r.Goal.MaxLength == 0 || r.Goal.Frontier)
	switch {
	case (length > 0) != (r.Status == Optimal || r.Status == Feasible):
		return fmt.Errorf("the status is %s, with %d transmissions", r.Status, length)
	case r.Length.Upper != length:
		return fmt.Errorf("the code has %d transmissions, but claims length %d", length, r.Length.Upper)
	case length > 0 && r.Length.Lower > length:
		return fmt.Errorf("the lower bound %d exceeds the length %d of the code", r.Length.Lower, length)
	case r.Status == Optimal && minimal && r.Length.Lower != length:
		return fmt.Errorf("the status is optimal, but the bounds are %d and %d", r.Length.Lower, length)
	}
	return nil
}

func (r *Result) verifyCode(ctx context.Context, in *graph.Instance, v *Verdict) error {
	if len(r.Transmissions) == 0 {
		return nil
	}
	if err := check.Shape(r.Field, r.Width(), r.Transmissions); err != nil {
		return err
	}
	if err := check.Listen(r.Field, r.Width(), r.Transmissions).Serves(ctx, in); err != nil {
		return err
	}
	v.checked("The code of length %d over %v serves every receiver.", len(r.Transmissions), r.Field)
	if in.Restricted() {
		v.checked("No receiver learns a message that is forbidden to it.")
	}
	return nil
}

func (r *Result) verifyLower(_ context.Context, in *graph.Instance, v *Verdict) error {
	if err := r.checkAcyclic(in); err != nil {
		return fmt.Errorf("the acyclic set is no witness: %w", err)
	}
	witnessed := max(len(r.Acyclic), 1)
	v.checked("An acyclic set proves that the min-rank is at least %d.", witnessed)
	switch {
	case r.Status == Infeasible && r.Goal != nil && r.Goal.MaxLength > 0 && r.Goal.MaxLength < witnessed:
		v.checked("So no code has length %d or less.", r.Goal.MaxLength)
	case r.Status == Infeasible && r.Goal != nil && r.Goal.MaxLength > 0:
		v.trusted("That no code has length %d or less rests on search.", r.Goal.MaxLength)
	case r.Status == Infeasible && !in.Restricted():
		return errors.New("the status is infeasible, but sending every message is a code")
	case r.Status == Infeasible:
		v.trusted("That no code exists rests on search.")
	case r.Length.Lower > witnessed:
		v.trusted("The lower bound from %d up to %d rests on search.", witnessed, r.Length.Lower)
	}
	return nil
}
