package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// Work runs pieces, so many at a time, each on so many threads. It passes over those
// that are done, and stops when any process has found a code. A piece that fails
// leaves the others to go on.
func (f *Folder) Work(parent context.Context, pieces []int, together, threads int, finished func()) error {
	if err := os.MkdirAll(f.path("done"), 0o777); err != nil {
		return err
	}
	var watching sync.WaitGroup
	defer watching.Wait()
	ctx, stop := context.WithCancel(parent)
	defer stop()
	watching.Go(func() {
		for tick := time.Tick(2 * time.Second); ctx.Err() == nil && f.found() == nil; {
			select {
			case <-tick:
			case <-ctx.Done():
			}
		}
		stop()
	})
	stopped := func() bool { return ctx.Err() != nil }
	var group errgroup.Group
	group.SetLimit(together)
	for _, piece := range pieces {
		group.Go(func() error {
			if stopped() || f.receipt(piece) != nil {
				return nil
			}
			r, err := f.run(ctx, piece, threads)
			switch {
			case r != nil && r.Found != nil:
				stop()
			case stopped():
				return nil
			case err != nil:
				return fmt.Errorf("piece %d: %w", piece, err)
			}
			finished()
			return err
		})
	}
	return errors.Join(group.Wait(), parent.Err())
}

// run writes a receipt only for a piece that has come to its end.
func (f *Folder) run(ctx context.Context, piece, threads int) (r *receipt, err error) {
	start := time.Now()
	if f.IsBatch() {
		r, err = f.runShard(ctx, piece, threads)
	} else {
		r, err = f.Solve.runCube(ctx, piece, threads)
	}
	if err != nil {
		return nil, err
	}
	r.Format, r.Plan, r.Piece, r.Seconds = receiptFormat, f.digest, piece, float64(time.Since(start).Microseconds())/1e6
	if err = store(f.path("done/%d.json", piece), r); err == nil && r.Found != nil {
		err = store(f.path("found.json"), r)
	}
	return r, err
}
