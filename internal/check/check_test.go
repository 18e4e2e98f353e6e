package check_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/internal/check"
	"github.com/minrank/minrank/internal/oracle"
)

func TestAWordExistsExactlyWhenTheMessageIsDetermined(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		field, n := oracle.Field([]int{2, 3, 4, 9}[random.IntN(4)]), 2+random.IntN(9)
		in, code := oracle.Instance(random, n, true), oracle.Matrix(random, field, random.IntN(n+2), n)
		if got := check.Code(t.Context(), field, in, code); (got == nil) != oracle.Serves(field, in, code) {
			t.Fatalf("%v on %v: %v", code, in, got)
		}
		listener := check.Listen(field, n, code)
		for _, r := range in.Receivers {
			want := r.Wants[0]
			word := listener.Word(r.Has, want)
			if (word != nil) != oracle.Learns(field, n, code, r.Has, want) {
				t.Fatalf("%v with %v: word %v for %d", code, r.Has, word, want)
			}
			stray := slices.ContainsFunc(word, func(t gfq.Term) bool { return t.Index != want && !slices.Contains(r.Has, t.Index) })
			if word != nil && (stray || word.At(want) != 1 || check.Listen(field, n, append(code, word)).Rank() != listener.Rank()) {
				t.Fatalf("%v is no decoding word of %v", word, code)
			}
		}
	}
}

func TestOnlyATriangularOrderIsAWitness(t *testing.T) {
	triangle := graph.FromLists([][]int{{1}, {2}, {0}})
	wish := func(i, j int) check.Wish { return check.Wish{Receiver: i, Message: j} }
	a, b, c := wish(0, 0), wish(1, 1), wish(2, 2)
	if err := check.Acyclic(triangle, []check.Wish{b, a}); err != nil {
		t.Error(err)
	}
	for _, wishes := range [][]check.Wish{{a, b}, {a, a}, {wish(0, 1)}, {wish(3, 3)}, {c, b, a}} {
		if check.Acyclic(triangle, wishes) == nil {
			t.Errorf("%v passed", wishes)
		}
	}
}
