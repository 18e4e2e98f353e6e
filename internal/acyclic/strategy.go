package acyclic

import (
	"context"
	"math"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/internal/demand"
	"github.com/minrank/minrank/solver"
)

// Name is credited with the bounds that acyclic sets give.
const Name = "acyclic"

// Strategy keeps improving a board's anchor while the other strategies run.
type Strategy struct{}

// Tasks implements [solver.Strategy].
func (Strategy) Tasks(*solver.Board, int) []solver.Task {
	return []solver.Task{{Name: Name, Share: eagerShare, Run: anneal}}
}

const (
	eagerShare = 300
	hot, cold  = 0.45, 0.12
	stages     = 16
)

// anneal cools again and again, each time more slowly. Its share falls with each
// run that finds no larger set.
func anneal(w *solver.Worker) error {
	board := w.Board()
	o := newOrder(demand.Of(board.Instance()), w.Random())
	o.fill()
	size, freedom := len(board.Anchor()), math.MaxInt
	share := eagerShare
	for sweeps := 2; ; sweeps = min(sweeps+sweeps/2, 1<<12) {
		before := size
		for stage := range stages {
			temperature := hot * math.Pow(cold/hot, float64(stage)/(stages-1))
			chance := uint64(math.Exp(-1/temperature) * (1 << 32))
			var best []int
			sinceCopy := len(o.demands)
			for range sweeps * len(o.demands) {
				// Copying a large set at each gain would cost more than the search.
				sinceCopy++
				if (o.size > size || o.size == size && o.freedom < freedom) && 16*sinceCopy >= o.size {
					best, size, freedom, sinceCopy = o.members(), o.size, o.freedom, 0
				}
				if o.outside() == 0 {
					return board.OfferAnchor(Name, o.members())
				}
				if o.move(chance); o.work > 20_000 {
					if !w.Spend(o.work) {
						break
					}
					o.work = 0
				}
			}
			if best != nil {
				if err := board.OfferAnchor(Name, best); err != nil {
					return err
				}
				o.work += 20 * o.Arcs()
			}
			if !w.Spend(0) {
				return nil
			}
		}
		if share = max(share*2/3, 3); size > before {
			share = max(share, 60)
		}
		w.SetShare(share)
	}
}

// Large returns the acyclic set that a short, repeatable search finds.
func Large(ctx context.Context, in *graph.Instance) ([]int, error) {
	const budget = 100_000_000
	field, _ := gfq.New(2) // any will do
	board, err := solver.NewBoard(in, field, nil)
	if err != nil {
		return nil, err
	}
	err = solver.Race{Strategies: []solver.Strategy{Strategy{}}, Threads: 1, Budget: budget}.Run(ctx, board)
	return board.Anchor(), err
}
