package cluster

import (
	"bufio"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/minrank/minrank/internal/atomicfile"
	"github.com/minrank/minrank/internal/batch"
)

// sweep is the plan of a batch.
type sweep struct {
	Settings batch.Settings `json:"settings"`
	// Shards has the digest of each.
	Shards []string `json:"shards"`
}

// A shard of no given size holds so many tiny graphs, or so many others.
const tinyShard, otherShard = 200_000, 200

// PlanBatch copies the items into shards of the given size, or with 0 of one that
// suits them.
func PlanBatch(ctx context.Context, root string, settings batch.Settings, items iter.Seq[*batch.Item], size int) (*Folder, error) {
	f := &Folder{root: root, plan: plan{Batch: &sweep{Settings: settings, Shards: []string{}}}}
	if err := errors.Join(CheckNew(root), os.MkdirAll(f.path("shards"), 0o777)); err != nil {
		return nil, err
	}
	var shard []*batch.Item
	weight := 0
	for item := range items {
		if shard, weight = append(shard, item), weight+1; !item.IsTiny(settings) {
			weight += tinyShard/otherShard - 1
		}
		if item.Forget(); len(shard) == size || size == 0 && weight >= tinyShard {
			if err := f.addShard(shard); err != nil {
				return nil, err
			}
			shard, weight = shard[:0], 0
		}
	}
	if err := errors.Join(ctx.Err(), f.addShard(shard)); err != nil {
		return nil, err
	}
	return create(root, f.plan)
}

func (f *Folder) addShard(items []*batch.Item) error {
	if len(items) == 0 {
		return nil
	}
	path := f.path("shards/%d.gz", len(f.Batch.Shards)+1)
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	buffered := bufio.NewWriter(file)
	packed, _ := gzip.NewWriterLevel(buffered, gzip.BestSpeed)
	encoder := json.NewEncoder(packed)
	for _, item := range items {
		if err := encoder.Encode(item); err != nil {
			return err
		}
	}
	if err := errors.Join(packed.Close(), buffered.Flush()); err != nil {
		return err
	}
	if err := file.Commit(); err != nil {
		return err
	}
	digest, err := digestOf(path)
	f.Batch.Shards = append(f.Batch.Shards, digest)
	return err
}

// runShard resumes where a killed task stopped.
func (f *Folder) runShard(parent context.Context, piece, threads int) (*receipt, error) {
	path, rows := f.path("shards/%d.gz", piece), f.path("done/%d.rows", piece)
	if digest, err := digestOf(path); err != nil || digest != f.Batch.Shards[piece-1] {
		return nil, fmt.Errorf("%s is missing, or not the shard that was planned", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	packed, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	ctx, fail := context.WithCancelCause(parent)
	defer fail(nil)
	items := func(yield func(*batch.Item) bool) {
		for decoder, more := json.NewDecoder(packed), true; more; {
			item := &batch.Item{}
			if err := decoder.Decode(item); errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				fail(err)
				return
			}
			item.Parse(f.Batch.Settings)
			more = yield(item)
		}
	}
	partial, err := batch.Open(rows, f.Batch.Settings)
	if err != nil {
		return nil, err
	}
	r := &receipt{}
	if r.Tally, err = partial.Finish(ctx, &batch.Run{Settings: f.Batch.Settings, Threads: threads, Bare: true}, items); err != nil {
		return nil, errors.Join(err, context.Cause(ctx))
	}
	r.Rows, err = digestOf(rows)
	return r, err
}

// CollectBatch writes what one run of the whole batch would have.
func (f *Folder) CollectBatch(w io.Writer) (*batch.Tally, error) {
	status, tally := f.Status(), &batch.Tally{}
	if len(status.Open) > 0 {
		return nil, fmt.Errorf("%d of the %d shards are not done; 'minrank cluster submit' runs them", len(status.Open), status.Pieces)
	}
	if _, err := w.Write(f.Batch.Settings.Heading()); err != nil {
		return nil, err
	}
	for _, r := range status.receipts {
		rows, err := os.Open(f.path("done/%d.rows", r.Piece))
		if err != nil {
			return nil, err
		}
		_, err = io.Copy(w, rows)
		if err = errors.Join(err, rows.Close()); err != nil {
			return nil, err
		}
		tally.Merge(r.Tally)
	}
	_, err := w.Write(f.Batch.Settings.Ending(tally))
	return tally, err
}
