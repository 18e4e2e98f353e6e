package batch

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc64"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/minrank/minrank/internal/atomicfile"
	"github.com/minrank/minrank/internal/filelock"
)

const (
	partialSuffix = ".partial"
	partialFormat = "minrank-partial/1"
)

// state is a point from which a run can go on. The rows are on disk before a state
// that counts them is, and whatever lies beyond it is cut off and done again.
type state struct {
	Format   string   `json:"format"`
	Settings Settings `json:"settings"`
	Tally    Tally    `json:"tally"`
	Bytes    int64    `json:"bytes"`
	// Digest is a checksum of the instances that the tally counts.
	Digest uint64 `json:"digest"`
}

var crcTable = crc64.MakeTable(crc64.ECMA)

func (i *Item) digest(sum uint64) uint64 { return crc64.Update(sum, crcTable, []byte(i.Text+"\n")) }

// Partial is an output under way: a folder beside it, with the rows so far and a state.
type Partial struct {
	path, folder string
	rows         *os.File
	out          *bufio.Writer

	mu sync.Mutex
	state
	saved int // the instances in the state on disk
}

// Open starts the output at path, or takes up the run that was writing it.
func Open(path string, settings Settings) (p *Partial, err error) {
	p = &Partial{path: path, folder: path + partialSuffix, state: state{Format: partialFormat, Settings: settings}}
	if err := os.MkdirAll(p.folder, 0o777); err != nil {
		return nil, err
	}
	if p.rows, err = filelock.Open(filepath.Join(p.folder, "rows")); err != nil {
		return nil, err
	}
	if err = p.restore(); err == nil {
		err = p.rows.Truncate(p.Bytes)
	}
	if err == nil {
		_, err = p.rows.Seek(0, io.SeekEnd)
	}
	if p.out, p.saved = bufio.NewWriterSize(p.rows, 1<<16), p.Tally.Instances; err != nil {
		return nil, errors.Join(err, p.rows.Close())
	}
	return p, nil
}

func (p *Partial) statePath() string { return filepath.Join(p.folder, "state.json") }

func (p *Partial) cannotResume(why string) error {
	return fmt.Errorf("cannot resume %s: %s; remove that folder to start afresh", p.folder, why)
}

// differences names the settings that differ, as they are stored.
func differences(a, b Settings) (keys []string) {
	var stored [2]map[string]json.RawMessage
	for i, s := range []Settings{a, b} {
		text, _ := json.Marshal(s)
		_ = json.Unmarshal(text, &stored[i])
	}
	for _, settings := range stored {
		for key := range settings {
			if !bytes.Equal(stored[0][key], stored[1][key]) {
				keys = append(keys, key)
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (p *Partial) restore() error {
	text, err := os.ReadFile(p.statePath())
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var old state
	if err := json.Unmarshal(text, &old); err != nil || old.Format != partialFormat || old.Bytes < 0 {
		return p.cannotResume("its state.json is damaged, or not " + partialFormat)
	}
	if changed := differences(old.Settings, p.Settings); changed != nil {
		return p.cannotResume("it was run with other settings for " + strings.Join(changed, ", "))
	}
	if info, err := p.rows.Stat(); err != nil || info.Size() < old.Bytes {
		return p.cannotResume("some of its rows are missing")
	}
	p.state = old
	return nil
}

// Done returns how many instances earlier runs have finished.
func (p *Partial) Done() int { return p.saved }

func (p *Partial) save() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.saved == p.Tally.Instances {
		return nil
	}
	if err := errors.Join(p.out.Flush(), p.rows.Sync()); err != nil {
		return err
	}
	p.saved = p.Tally.Instances
	text, _ := json.Marshal(p.state)
	return atomicfile.Write(p.statePath(), append(text, '\n'))
}

func (p *Partial) write(text []byte) error {
	p.Bytes += int64(len(text))
	_, err := p.out.Write(text)
	return err
}

// Finish runs the items that are not done, and gives the output its name. It saves
// its state each second, and when ctx ends.
func (p *Partial) Finish(ctx context.Context, r *Run, items iter.Seq[*Item]) (*Tally, error) {
	defer p.rows.Close()
	if p.saved == 0 && !r.Bare {
		_ = p.write(r.Heading()) // a fault stays with the writer
	}
	done, digest, skipped, sum := p.saved, p.Digest, 0, uint64(0)
	rest := func(yield func(*Item) bool) {
		for item := range items {
			if skipped < done {
				skipped, sum = skipped+1, item.digest(sum)
			} else if sum != digest || !yield(item) {
				return
			}
		}
	}
	stop := everySecond(func() { _ = p.save() }) // the last save reports a fault that lasts
	err := r.sweep(ctx, rest, &p.Tally, &p.mu, func(item *Item, row []byte) error {
		p.Digest = item.digest(p.Digest)
		return p.write(row)
	})
	stop()
	if err == nil && (skipped < done || sum != digest) {
		err = p.cannotResume("the input is not the one that it was started on")
	}
	if err = errors.Join(err, p.save()); err != nil {
		return &p.Tally, err
	}
	if r.Bare {
		return &p.Tally, p.publish(nil)
	}
	return &p.Tally, p.publish(r.Ending(&p.Tally))
}

// publish copies the rows, so that the folder stays whole until the output is there.
func (p *Partial) publish(ending []byte) error {
	file, err := atomicfile.Create(p.path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := p.out.Flush(); err != nil {
		return err
	}
	if _, err := io.Copy(file, io.MultiReader(io.NewSectionReader(p.rows, 0, p.Bytes), bytes.NewReader(ending))); err != nil {
		return err
	}
	if err := file.Commit(); err != nil {
		return err
	}
	_ = os.Remove(p.statePath()) // first, for without it the rest counts for nothing
	_ = p.rows.Close()
	return os.RemoveAll(p.folder)
}

func everySecond(do func()) (stop func()) {
	done := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for tick := time.Tick(time.Second); ; {
			select {
			case <-done:
				return
			case <-tick:
				do()
			}
		}
	})
	return func() { close(done); running.Wait() }
}
