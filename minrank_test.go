package minrank_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/graph/generate"
	"github.com/minrank/minrank/internal/oracle"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func verified(t *testing.T, r *minrank.Result) *minrank.Result {
	t.Helper()
	if _, err := minrank.Verify(t.Context(), r); err != nil {
		t.Fatalf("%v over %v: %v", r.Instance, r.Field, err)
	}
	return r
}

func TestSolveAgreesWithExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 500 {
		field, in := oracle.Case(random, i%3 == 0)
		r := verified(t, must(minrank.Solve(t.Context(), in, minrank.Options{Field: field.Order(), Seed: uint64(i)})))
		rank, status := oracle.MinRank(field, in), minrank.Optimal
		if rank == 0 {
			status = minrank.Infeasible
		}
		if r.Status != status || r.Length.Upper != rank {
			t.Fatalf("%v over %v: %s %v, want %d", in, field, r.Status, r.Length, rank)
		}
	}
}

func TestPublishedMinRanks(t *testing.T) {
	for name, c := range map[string]struct {
		in             *graph.Instance
		q, block, rank int
	}{
		"Hamming":            {generate.Hamming(false), 2, 1, 4},
		"restricted Hamming": {generate.Hamming(true), 2, 1, 4},
		"5-cycle":            {must(generate.Cycle(5)), 65536, 1, 3},
		"5-cycle in blocks":  {must(generate.Cycle(5)), 2, 2, 5},
		"directed cycle":     {must(generate.Circulant(9, 1)), 251, 1, 8},
		"Petersen":           {must(generate.Kneser(5, 2)), 2, 1, 5},
		"K(7,2) binary":      {must(generate.Kneser(7, 2)), 2, 1, 7},
		"K(7,2) ternary":     {must(generate.Kneser(7, 2)), 3, 1, 6},
		"J(7,3)":             {must(generate.Johnson(7, 3)), 2, 1, 9},
		"Paley 17":           {must(generate.Paley(17)), 2, 1, 6},
		"myciel4":            {must(generate.Mycielski(5)), 2, 1, 12},
	} {
		r := verified(t, must(minrank.Solve(t.Context(), c.in, minrank.Options{Field: c.q, Block: c.block})))
		if r.Status != minrank.Optimal || r.Length.Upper != c.rank {
			t.Errorf("%s: %s %v, want %d", name, r.Status, r.Length, c.rank)
		}
	}
}

// union puts digraphs side by side, and with join adds every arc between them.
func union(join bool, parts ...*graph.Instance) *graph.Instance {
	var out [][]int
	for _, part := range parts {
		first := len(out)
		for _, r := range part.Receivers {
			var has []int
			for _, j := range r.Has {
				has = append(has, first+j)
			}
			for j := 0; join && j < first; j++ {
				has, out[j] = append(has, j), append(out[j], len(out))
			}
			out = append(out, has)
		}
	}
	return graph.FromLists(out)
}

func TestPartsAddUpAndJoinsTakeTheLargest(t *testing.T) {
	cycle, petersen := must(generate.Cycle(5)), must(generate.Kneser(5, 2))
	many := union(false, slices.Repeat([]*graph.Instance{cycle, union(true, petersen, union(false, cycle, cycle))}, 12)...)
	if r := verified(t, must(minrank.Solve(t.Context(), many, minrank.Options{}))); r.Length != (minrank.Bounds{Lower: 108, Upper: 108}) {
		t.Errorf("bounds %v, want 12 × (3 + 6)", r.Length)
	}
}

func TestAPlantedCodeIsFound(t *testing.T) {
	in := must(generate.Planted(oracle.Field(3), 20, 5, 0.1, 1))
	if r := must(minrank.Solve(t.Context(), in, minrank.Options{Field: 3})); r.Length.Upper > 5 {
		t.Errorf("length %d", r.Length.Upper)
	}
}

func TestASeedRepeatsOnOneThread(t *testing.T) {
	in := must(generate.Digraph(22, 0.4, 3))
	solve := func() *minrank.Result {
		r := must(minrank.Solve(t.Context(), in, minrank.Options{Threads: 1, Seed: 9}))
		for i := range r.History {
			r.History[i].Elapsed = 0
		}
		r.Elapsed = 0
		return r
	}
	if first, second := solve(), solve(); !reflect.DeepEqual(first, second) {
		t.Errorf("%+v\nthen\n%+v", first, second)
	}
}

func TestAStoppedCallGivesACodeAndNoFalseProof(t *testing.T) {
	in, before := must(generate.Paley(29)), runtime.NumGoroutine() // its min-rank is 8, by a long search
	var calls sync.WaitGroup
	for i := range 8 {
		calls.Go(func() {
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(i*i)*time.Millisecond)
			defer cancel()
			r := must(minrank.Solve(ctx, in, minrank.Options{}))
			if r.Status != minrank.Feasible || r.Length.Lower > 8 || !oracle.Serves(r.Field, in, r.Transmissions) {
				t.Errorf("%s %v", r.Status, r.Length)
			}
		})
	}
	calls.Wait()
	for tries := 0; runtime.NumGoroutine() > before; tries++ { // a goroutine ends just after its last act
		if time.Sleep(time.Millisecond); tries == 5000 {
			t.Fatal("goroutines are left behind")
		}
	}
}

func TestDecodersGiveBackTheMessages(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		f, in := oracle.Case(random, false)
		r := must(minrank.Solve(t.Context(), in, minrank.Options{Field: f.Order()}))
		for _, d := range must(r.Decoders()) {
			sum := d.Held
			for _, term := range d.Transmissions {
				sum = f.Combine(sum, term.Value, r.Transmissions[term.Index])
			}
			for _, term := range d.Held {
				if !slices.Contains(in.Receivers[d.Receiver].Has, term.Index) {
					t.Fatalf("%v uses a message that is not held", d)
				}
			}
			if len(sum) != 1 || sum.At(d.Message) != 1 {
				t.Fatalf("%v gives %v", d, sum)
			}
		}
	}
}

func TestBadCallsAreErrors(t *testing.T) {
	good := generate.Hamming(false)
	for _, options := range []minrank.Options{{Field: 6}, {Field: 1 << 17}, {Threads: -1}, {Block: -1}, {Strategies: []minrank.Strategy{"magic"}}} {
		if _, err := minrank.Solve(t.Context(), good, options); err == nil {
			t.Errorf("%+v passed", options)
		}
	}
	holdsItsWant := &graph.Instance{Messages: 1, Receivers: []graph.Receiver{{Wants: []int{0}, Has: []int{0}}}}
	for _, in := range []*graph.Instance{nil, {}, holdsItsWant, graph.FromLists([][]int{{1}})} {
		if _, err := minrank.Solve(t.Context(), in, minrank.Options{}); err == nil {
			t.Errorf("%v passed", in)
		}
	}
}
