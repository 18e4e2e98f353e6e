package minrank

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/security"
)

// FieldTooSmallError says that a field has too few elements for [Protect].
type FieldTooSmallError struct {
	// Field is the one that was asked for, or with no choice made, 256.
	Field int
	// Smallest is the smallest larger field that was found to work, or 0.
	Smallest int
}

func (e *FieldTooSmallError) Error() string {
	text := fmt.Sprintf("GF(%d) is too small: the field needs more elements than the code has transmissions", e.Field)
	if e.Smallest == 0 {
		return text + ", and no field was found that has"
	}
	return fmt.Sprintf("%s; the smallest that works is GF(%d)", text, e.Smallest)
}

// Protect builds a code of length κ_q + μ + 2δ from which an adversary who overhears
// μ transmissions learns nothing, and from which every receiver decodes though δ of
// them are wrong. That length is the least possible over the same field, so the
// result is [Optimal] when κ_q is proven.
//
// With no field in the options, it takes the smallest of GF(4), GF(16) and GF(256)
// that is large enough. With forbidden sets, the code has length κ*_q + μ + 2δ, and
// the lower bound is that of the instance without them.
func Protect(ctx context.Context, in *graph.Instance, eavesdrop, errs int, options Options) (*Result, error) {
	start := time.Now()
	if min(eavesdrop, errs) < 0 || max(eavesdrop, errs) >= gfq.MaxOrder {
		return nil, fmt.Errorf("the transmissions overheard (%d) and wrong (%d) must be from 0 to %d", eavesdrop, errs, gfq.MaxOrder-1)
	}
	p := &protecting{in: in, options: options, extra: eavesdrop + 2*errs}
	r, err := p.chooseField(ctx)
	if err != nil || r.Transmissions == nil {
		return r, err
	}
	b, err := security.Protect(r.Broadcast(), eavesdrop, errs)
	if err != nil {
		return nil, err
	}
	lower := r.Length.Lower
	if in.Restricted() && p.extra > 0 {
		plain, err := p.unrestricted(ctx, r)
		if err != nil {
			return nil, err
		}
		lower, r.Acyclic, r.RefutedBy = plain.Length.Lower, plain.Acyclic, plain.RefutedBy
	}
	r.Transmissions, r.Strong = b.Transmissions, &Strong{Random: b.Random, Eavesdrop: eavesdrop, Errors: errs}
	if r.Length, r.Status = (Bounds{lower + p.extra, len(b.Transmissions)}), Feasible; r.Length.Lower == r.Length.Upper {
		r.Status = Optimal
	}
	if _, err := Verify(context.WithoutCancel(ctx), r); err != nil {
		return nil, fmt.Errorf("internal error: the final check failed: %w", err)
	}
	r.Elapsed = time.Since(start)
	return r, nil
}

// protecting is a call of Protect.
type protecting struct {
	in      *graph.Instance
	options Options
	extra   int // transmissions, beyond the min-rank
	// acyclic and shortest bound the min-rank over every field, and over some.
	acyclic, shortest int
}

func (p *protecting) fits(length, q int) bool {
	return length > 0 && (p.extra == 0 || length+p.extra < q)
}

// chooseField solves over the first of the fields on offer that is large enough.
func (p *protecting) chooseField(ctx context.Context) (*Result, error) {
	offered := []int{4, 16, 256}
	if p.options.Field != 0 {
		offered = []int{p.options.Field}
	}
	for i, q := range offered {
		last := i == len(offered)-1
		if !last && !p.fits(max(p.acyclic, 1), q) {
			continue
		}
		r, err := p.try(ctx, q, false)
		if err != nil || p.fits(r.Length.Upper, q) || last && r.Transmissions == nil && p.fits(r.Length.Lower, q) || last && r.Status == Infeasible {
			return r, err
		}
	}
	fault := &FieldTooSmallError{Field: offered[len(offered)-1]}
	for q := fault.Field + 1; q <= gfq.MaxOrder; q++ {
		if !gfq.IsOrder(q) || !p.fits(p.acyclic, q) || ctx.Err() != nil && !p.fits(p.shortest, q) {
			continue
		}
		r, err := p.try(ctx, q, true)
		if err != nil {
			return nil, err
		}
		if p.fits(r.Length.Upper, q) {
			fault.Smallest = q
			break
		}
	}
	return nil, fault
}

// try solves over one field. It gives up once the field is proven too small, or at
// half the time if no code fits by then. If probing, the first that fits ends it.
func (p *protecting) try(ctx context.Context, q int, probing bool) (*Result, error) {
	search, stop := context.WithCancel(ctx)
	defer stop()
	var fitting atomic.Bool
	if deadline, limited := ctx.Deadline(); limited {
		defer time.AfterFunc(time.Until(deadline)/2, func() {
			if !fitting.Load() {
				stop()
			}
		}).Stop()
	}
	options := p.options
	options.Field, options.Progress = q, func(e Event) {
		if fitting.Store(p.fits(e.Length.Upper, q)); !p.fits(e.Length.Lower, q) && e.Length.Upper > 0 || probing && fitting.Load() {
			stop()
		}
		if p.options.Progress != nil {
			p.options.Progress(e)
		}
	}
	r, err := Solve(search, p.in, options)
	if err != nil {
		return nil, err
	}
	if p.acyclic = max(p.acyclic, len(r.Acyclic)); p.shortest == 0 || r.Length.Upper > 0 && r.Length.Upper < p.shortest {
		p.shortest = r.Length.Upper
	}
	return r, nil
}

// unrestricted solves the instance of r without its forbidden sets.
func (p *protecting) unrestricted(ctx context.Context, r *Result) (*Result, error) {
	in := &graph.Instance{Messages: r.Instance.Messages, Receivers: slices.Clone(r.Instance.Receivers)}
	for i := range in.Receivers {
		in.Receivers[i].Forbidden = nil
	}
	options := p.options
	options.Field, options.Progress = r.Field.Order(), nil
	plain, err := Solve(ctx, in, options)
	if err == nil && len(r.Acyclic) > plain.Length.Lower {
		plain.Length.Lower, plain.Acyclic, plain.RefutedBy = len(r.Acyclic), r.Acyclic, nil
	}
	return plain, err
}

// Broadcast returns the result's code in the form that package security analyzes.
func (r *Result) Broadcast() security.Broadcast {
	n := r.Instance.Messages * max(r.Block, 1)
	return security.Broadcast{Field: r.Field, Messages: n, Random: r.Width() - n, Transmissions: r.Transmissions}
}

func (r *Result) verifyStrong(ctx context.Context, in *graph.Instance, v *Verdict) error {
	if r.Strong == nil || r.Transmissions == nil {
		return nil
	}
	b := r.Broadcast()
	if err := errors.Join(security.CheckSecrecy(ctx, b, r.Strong.Eavesdrop), security.CheckCorrection(ctx, b, in, r.Strong.Errors)); err != nil {
		return err
	}
	v.checked("No %d of the transmissions tell anything about the messages.", r.Strong.Eavesdrop)
	v.checked("Every receiver decodes with %d of the transmissions wrong, or %d lost.", r.Strong.Errors, 2*r.Strong.Errors)
	return nil
}
