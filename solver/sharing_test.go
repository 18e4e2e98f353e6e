package solver_test

import (
	"math/rand/v2"
	"testing"

	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/graph/generate"
	"github.com/minrank/minrank/internal/acyclic"
	"github.com/minrank/minrank/internal/oracle"
	"github.com/minrank/minrank/solver"
	"github.com/minrank/minrank/solver/bnb"
	"github.com/minrank/minrank/solver/heuristic"
	"github.com/minrank/minrank/solver/sat"
)

func minRank(t testing.TB, in *graph.Instance, q, threads int, strategies ...solver.Strategy) int {
	t.Helper()
	board, err := solver.NewBoard(in, oracle.Field(q), nil)
	if err == nil {
		err = solver.Race{Strategies: append(strategies, acyclic.Strategy{}), Threads: threads}.Run(t.Context(), board)
	}
	if err != nil {
		t.Fatal(err)
	}
	lower, upper := board.Bounds()
	if lower != upper {
		t.Fatalf("left [%d, %d]", lower, upper)
	}
	return lower
}

func made(in *graph.Instance, err error) *graph.Instance {
	if err != nil {
		panic(err)
	}
	return in
}

// These are past the oracle's reach, and large enough for the tree to be shared out.
func TestThreadsThatShareATreeLoseNoCode(t *testing.T) {
	for seed := range uint64(12) {
		for _, c := range []struct{ q, n int }{{2, 25}, {3, 19}, {4, 17}, {5, 16}} {
			in := made(generate.Digraph(c.n, 0.5, seed))
			if got, want := minRank(t, in, c.q, 4, bnb.Strategy{}), minRank(t, in, c.q, 1, sat.Strategy{}, heuristic.Strategy{}); got != want {
				t.Errorf("GF(%d), seed %d: %d, but SAT says %d", c.q, seed, got, want)
			}
		}
	}
}

func TestCountingRefutesTheIndependenceNumberOfAnOddGraph(t *testing.T) {
	in := made(generate.Kneser(9, 4))
	board, _ := solver.NewBoard(in, oracle.Field(2), nil)
	err := solver.Race{Strategies: []solver.Strategy{acyclic.Strategy{}, bnb.Strategy{}}, Threads: 1, Budget: 3e8}.Run(t.Context(), board)
	if lower, _ := board.Bounds(); err != nil || len(board.Anchor()) != 56 || lower != 57 {
		t.Errorf("%d from an anchor of %d: %v", lower, len(board.Anchor()), err)
	}
}

func BenchmarkRefutation(b *testing.B) {
	in := made(generate.Graph(42, 0.5, 1))
	for name, strategy := range map[string]solver.Strategy{"bnb": bnb.Strategy{}, "sat": sat.Strategy{}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				minRank(b, in, 2, 1, strategy, heuristic.Strategy{})
			}
		})
	}
}

func TestBreakingAutomorphismsLosesNoCode(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for round := range 150 {
		n := 5 + random.IntN([]int{13, 8}[round%2])
		a, b := 1+random.IntN(n-1), 1+random.IntN(n-1)
		in := made(generate.Circulant(n, a, -a, b, -b))
		if round%3 == 0 {
			in = made(in.Complement())
		}
		if got, want := minRank(t, in, 2+round%2, 1, sat.Strategy{}), minRank(t, in, 2+round%2, 1, bnb.Strategy{}); got != want {
			t.Errorf("GF(%d), %v: %d, but branch and bound says %d", 2+round%2, in, got, want)
		}
	}
}

func TestExactStrategiesNeedNoAcyclicSet(t *testing.T) {
	for _, s := range []solver.Strategy{bnb.Strategy{}, sat.Strategy{}} {
		board, err := solver.NewBoard(made(generate.Cycle(5)), oracle.Field(2), nil)
		if err == nil {
			err = solver.Race{Strategies: []solver.Strategy{s}, Threads: 1}.Run(t.Context(), board)
		}
		if lower, upper := board.Bounds(); err != nil || lower != 3 || upper != 3 {
			t.Errorf("%T left [%d, %d]: %v", s, lower, upper, err)
		}
	}
}
