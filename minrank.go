// Package minrank finds shortest and most secure linear index codes.
//
// A sender has n messages. Each receiver wants some and already holds others. The
// fewest linear transmissions over GF(q) that serve everyone is the min-rank κ_q of
// the instance; on the complement of a graph it is the Haemers bound. [Solve]
// finds it, [Secure] makes the minimum distance of the code largest, and [Protect]
// adds strong security and error correction (Dau, Skachek and Chee, "On the
// Security of Index Coding with Side Information").
//
// Every code is checked before it is returned. When the context ends, a call
// returns the best code and bounds so far, and no error: [Result.Status] says what
// is proven. Calls are safe from many goroutines, print nothing, and leave no
// goroutine behind.
package minrank

import (
	"context"
	"fmt"
	"time"

	gonum "gonum.org/v1/gonum/graph"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/internal/check"
	"github.com/minrank/minrank/internal/demand"
	"github.com/minrank/minrank/internal/plan"
	"github.com/minrank/minrank/solver"
)

// Solve finds a shortest code: κ_q, or κ*_q if the instance has forbidden sets.
func Solve(ctx context.Context, in *graph.Instance, options Options) (*Result, error) {
	r, err := newRun(in, options)
	if err != nil {
		return nil, err
	}
	search, cancel := r.reserve(ctx)
	defer cancel()
	if err := r.reduce(search); err != nil {
		return nil, err
	}
	if err := r.plan.Run(search, r.race); err != nil {
		return nil, err
	}
	return r.shortest(ctx)
}

// SolveGraph is [Solve] on a side-information graph; see [graph.FromGonum].
func SolveGraph(ctx context.Context, g gonum.Graph, options Options) (*Result, error) {
	return Solve(ctx, graph.FromGonum(g), options)
}

// run is one call of the library.
type run struct {
	result *Result
	// scalar is the instance that is searched: the given one, or its block version.
	scalar *graph.Instance
	race   solver.Race
	plan   *plan.Plan
	log    *journal
}

func newRun(in *graph.Instance, options Options) (r *run, err error) {
	r = &run{result: &Result{Block: max(options.Block, 1), Seed: options.Seed}}
	r.log = &journal{start: time.Now(), progress: options.Progress, notice: options.Notice}
	if r.race, err = options.race(r.log.remark); err != nil {
		return nil, err
	}
	if r.result.Field, err = options.field(); err != nil {
		return nil, err
	}
	if r.result.Instance, err = in.Normalize(); err != nil {
		return nil, err
	}
	r.scalar, err = r.result.scalar()
	return r, err
}

// reserve ends the search early enough to lift and check the code by ctx's deadline.
func (r *run) reserve(ctx context.Context) (context.Context, context.CancelFunc) {
	const perMessage, perArc = 8 * time.Microsecond, 300 * time.Nanosecond
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	needed := time.Duration(r.scalar.Messages)*perMessage + time.Duration(r.scalar.Arcs())*perArc
	return context.WithDeadline(ctx, deadline.Add(-min(needed, time.Until(deadline)/4)))
}

func (r *run) reduce(ctx context.Context) (err error) {
	longest := min(r.scalar.Messages, len(demand.Of(r.scalar).Demands))
	r.plan, err = plan.New(ctx, r.result.Field, r.scalar, func(by string, lower, upper int) {
		if upper > longest {
			upper = 0
		}
		r.log.record(Event{By: by, Length: Bounds{Lower: lower, Upper: upper}})
	})
	return err
}

// shortest makes the result from the plan.
func (r *run) shortest(ctx context.Context) (*Result, error) {
	lower, upper := r.plan.Bounds()
	code := r.plan.Code()
	switch {
	case code == nil && lower == upper:
		r.result.Status = Infeasible
	case code == nil:
		r.result.Status = Unknown
	case lower == len(code):
		r.result.Status = Optimal
	default:
		r.result.Status = Feasible
	}
	return r.finish(ctx, lower, code)
}

// finish checks the code and the acyclic set against the whole instance, and
// completes the result.
func (r *run) finish(ctx context.Context, lower int, code []gfq.Sparse) (*Result, error) {
	result, l := r.result, demand.Of(r.scalar)
	result.Length, result.Transmissions = Bounds{Lower: lower, Upper: len(code)}, code
	set := r.plan.Acyclic()
	order, _ := l.SortAcyclic(set)
	for _, i := range order {
		result.Acyclic = append(result.Acyclic, Demand{Receiver: l.Demands[i].Receiver, Message: l.Demands[i].Want})
	}
	err := result.checkAcyclic(r.scalar)
	if err == nil && code != nil {
		err = check.Code(context.WithoutCancel(ctx), result.Field, r.scalar, code)
	}
	if err == nil && (len(order) != len(set) || code != nil && lower > len(code)) {
		err = fmt.Errorf("the lower bound %d does not hold", lower)
	}
	if err != nil {
		return nil, fmt.Errorf("internal error: the final check failed: %w", err)
	}
	r.log.close(result)
	return result, nil
}
