package code_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minrank/minrank/code"
	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/internal/oracle"
)

func span(tb testing.TB, field *gfq.Field, n int, rows []gfq.Sparse) *code.Code {
	tb.Helper()
	c, err := code.New(field, n, rows)
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

func dense(random *rand.Rand, field *gfq.Field, k, n int) []gfq.Sparse {
	rows := make([]gfq.Sparse, k)
	for i := range rows {
		for j := range n {
			if a := random.IntN(field.Order()); a != 0 {
				rows[i] = append(rows[i], gfq.Term{Index: j, Value: gfq.Element(a)})
			}
		}
	}
	return rows
}

func TestDistanceAndWeightsAgreeWithListingEveryWord(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 600 {
		size := [][2]int{{2, 9}, {3, 6}, {4, 5}, {5, 4}, {9, 3}, {32, 2}}[random.IntN(6)]
		f, k, n := oracle.Field(size[0]), random.IntN(size[1]+1), 1+random.IntN(20)
		rows := oracle.Matrix(random, f, k, n)
		c, want := span(t, f, n, rows), oracle.Distance(f, n, rows)
		d := c.Distance(t.Context())
		if d.Lower != want || d.Upper != want || want <= n && (len(d.Word) != want || span(t, f, n, append(rows, d.Word)).Dim() != c.Dim()) {
			t.Fatalf("%v over %v: %v, want %d", rows, f, d, want)
		}
		counts := make([]int64, n+1)
		for coefficients := range oracle.Tuples(f, c.Dim()) {
			var word gfq.Sparse
			for i, a := range coefficients {
				word = f.Combine(word, a, c.Basis()[i])
			}
			counts[len(word)]++
		}
		if weights, err := c.Weights(t.Context()); err != nil || fmt.Sprint(weights) != fmt.Sprint(counts) {
			t.Fatalf("%v over %v: %v, %v, want %v", rows, f, weights, err, counts)
		}
		if c.Dim() > 0 && code.MaxDistance(t.Context(), f, n, c.Dim()) < want {
			t.Fatalf("%v over %v beats the bound", rows, f)
		}
	}
}

// These codes are large enough for several information sets, tables of tails,
// divisible weights and sets of zeros.
func TestDistanceAgreesWithTheWeightsOnLargerCodes(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 240 {
		size := [][3]int{{2, 16, 90}, {2, 14, 20}, {3, 9, 40}, {4, 7, 40}, {16, 4, 12}, {37, 4, 6}}[i%6]
		f, k := oracle.Field(size[0]), size[1]-random.IntN(2)
		n := k + 1 + random.IntN(size[2])
		rows := dense(random, f, k, n)
		if i%5 == 0 { // each column q times over makes the code self-orthogonal
			for r, row := range rows {
				for copies := 1; copies < min(f.Order(), 3); copies++ {
					for _, term := range row {
						rows[r] = append(rows[r], gfq.Term{Index: term.Index + copies*n, Value: term.Value})
					}
				}
			}
			n *= 3
		}
		c := span(t, f, n, rows)
		weights, err := c.Weights(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		want := 1
		for weights[want].Sign() == 0 {
			want++
		}
		if d := c.Distance(t.Context()); d.Lower != want || d.Upper != want {
			t.Fatalf("%v over %v: %v, want %d", rows, f, d, want)
		}
	}
}

func TestReedSolomonCodesMeetTheSingletonBoundAndNearOnesDoNot(t *testing.T) {
	for _, size := range [][3]int{{4, 5, 2}, {7, 8, 4}, {9, 9, 3}, {256, 200, 100}} {
		f, n, k := oracle.Field(size[0]), size[1], size[2]
		rows, err := code.ReedSolomon(f, n, k)
		if d := span(t, f, n, rows).Distance(t.Context()); err != nil || d.Lower != n-k+1 || d.Upper != d.Lower {
			t.Errorf("%v: %v, %v", size, d, err)
		}
		if n > 10 {
			continue
		}
		for a := 1; a < f.Order(); a++ {
			rows[1] = slices.Clone(rows[1])
			rows[1][1].Value = gfq.Element(a)
			if d := span(t, f, n, rows).Distance(t.Context()); d.Lower != oracle.Distance(f, n, rows) {
				t.Errorf("%v: %v", rows, d)
			}
		}
	}
}

func TestBoundsMeetTheBestKnownCodes(t *testing.T) {
	for _, c := range [][4]int{{2, 7, 4, 3}, {2, 23, 12, 7}, {2, 24, 12, 8}, {2, 20, 10, 6}, {2, 17, 9, 5}, {2, 32, 16, 8}, {2, 48, 24, 12}, {3, 12, 6, 6}, {3, 13, 3, 9}, {4, 6, 3, 4}, {4, 17, 4, 12}, {4, 30, 15, 12}} {
		if got := code.MaxDistance(t.Context(), oracle.Field(c[0]), c[1], c[2]); got != c[3] {
			t.Errorf("%v: bound %d", c, got)
		}
	}
}

func TestAStoppedSearchGivesBounds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f := oracle.Field(2)
	if d := span(t, f, 200, dense(rand.New(rand.NewPCG(3, 3)), f, 100, 200)).Distance(ctx); d.Lower >= d.Upper || len(d.Word) != d.Upper {
		t.Errorf("%v", d)
	}
}
