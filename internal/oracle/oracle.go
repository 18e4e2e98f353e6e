// Package oracle gives the tests slow, obvious answers on tiny instances.
package oracle

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
)

// Field returns GF(q) for a q that is known to be good.
func Field(q int) *gfq.Field {
	field, err := gfq.New(q)
	if err != nil {
		panic(err)
	}
	return field
}

// Tuples yields every tuple of n elements, in storage that it reuses.
func Tuples(field *gfq.Field, n int) iter.Seq[[]gfq.Element] {
	return func(yield func([]gfq.Element) bool) {
		tuple := make([]gfq.Element, n)
		for yield(tuple) {
			i := 0
			for ; i < n && int(tuple[i]) == field.Order()-1; i++ {
				tuple[i] = 0
			}
			if i == n {
				return
			}
			tuple[i]++
		}
	}
}

// Subspaces yields a basis of every subspace of GF(q)^n of dimension k.
func Subspaces(field *gfq.Field, n, k int) iter.Seq[[]gfq.Sparse] {
	return func(yield func([]gfq.Sparse) bool) {
		// Rows of the reduced echelon form are chosen from the last pivot down.
		var extend func(rows []gfq.Sparse, below int, free []int) bool
		extend = func(rows []gfq.Sparse, below int, free []int) bool {
			if len(rows) == k {
				return yield(rows)
			}
			for pivot := below - 1; pivot >= 0; pivot-- {
				for values := range Tuples(field, len(free)) {
					row := gfq.Sparse{{Index: pivot, Value: 1}}
					for i, a := range values {
						if a != 0 {
							row = append(row, gfq.Term{Index: free[i], Value: a})
						}
					}
					if !extend(append(slices.Clip(rows), row), pivot, free) {
						return false
					}
				}
				free = append([]int{pivot}, free...)
			}
			return true
		}
		extend(nil, n, nil)
	}
}

// Learns reports whether the code and the messages has determine message j.
func Learns(field *gfq.Field, n int, code []gfq.Sparse, has []int, j int) bool {
	known := field.Span(n)
	for _, row := range code {
		known.Insert(field.Pack(row, n))
	}
	for _, held := range has {
		known.Insert(field.Unit(n, held))
	}
	return known.Contains(field.Unit(n, j))
}

// Serves reports whether the code is valid for the instance.
func Serves(field *gfq.Field, in *graph.Instance, code []gfq.Sparse) bool {
	for _, r := range in.Receivers {
		learns := func(j int) bool { return Learns(field, in.Messages, code, r.Has, j) }
		if slices.ContainsFunc(r.Wants, func(j int) bool { return !learns(j) }) || slices.ContainsFunc(r.Forbidden, learns) {
			return false
		}
	}
	return true
}

// Shortest returns a shortest code, or nil if there is no code.
func Shortest(field *gfq.Field, in *graph.Instance) []gfq.Sparse {
	for k := 1; k <= in.Messages; k++ {
		for code := range Subspaces(field, in.Messages, k) {
			if Serves(field, in, code) {
				return code
			}
		}
	}
	return nil
}

// MinRank returns the length of the shortest code, or 0 if there is no code.
func MinRank(field *gfq.Field, in *graph.Instance) int { return len(Shortest(field, in)) }

// Distance returns the least weight of a non-zero word, or n+1 if there is none.
func Distance(field *gfq.Field, n int, code []gfq.Sparse) int {
	least := n + 1
	for coefficients := range Tuples(field, len(code)) {
		var word gfq.Sparse
		for i, a := range coefficients {
			word = field.Combine(word, a, code[i])
		}
		if len(word) > 0 {
			least = min(least, len(word))
		}
	}
	return least
}

// Distances returns, for each k, the largest distance of a valid code of
// dimension k, or 0 if there is none.
func Distances(field *gfq.Field, in *graph.Instance) []int {
	best := make([]int, in.Messages+1)
	for k := 1; k <= in.Messages; k++ {
		for code := range Subspaces(field, in.Messages, k) {
			if Serves(field, in, code) {
				best[k] = max(best[k], Distance(field, in.Messages, code))
			}
		}
	}
	return best
}

// Case is a random instance that is small enough for the oracle over its field.
func Case(random *rand.Rand, restricted bool) (*gfq.Field, *graph.Instance) {
	sizes := [][2]int{{2, 5}, {2, 6}, {2, 6}, {3, 5}, {4, 4}, {5, 4}, {7, 3}, {8, 3}, {9, 3}}
	size := sizes[random.IntN(len(sizes))]
	return Field(size[0]), Instance(random, size[1], restricted)
}

// Instance returns a random graph, digraph or general instance on n messages.
func Instance(random *rand.Rand, n int, restricted bool) *graph.Instance {
	density, kind := 0.25+0.6*random.Float64(), random.IntN(3)
	out := make([][]int, n)
	for u := range n {
		for v := range n {
			if (kind != 0 || u < v) && random.Float64() < density {
				out[u] = append(out[u], v)
				if kind == 0 {
					out[v] = append(out[v], u)
				}
			}
		}
	}
	in := graph.FromLists(out)
	if kind == 2 {
		in.Receivers = make([]graph.Receiver, 1+random.IntN(2*n))
		for i := range in.Receivers {
			r, first := &in.Receivers[i], random.IntN(n)
			for j := range n {
				if j == first || random.IntN(4*n) == 0 {
					r.Wants = append(r.Wants, j)
				} else if random.Float64() < density {
					r.Has = append(r.Has, j)
				}
			}
		}
	}
	for i := range in.Receivers {
		r := &in.Receivers[i]
		for j := range n {
			if restricted && !slices.Contains(r.Wants, j) && !slices.Contains(r.Has, j) && random.IntN(5) == 0 {
				r.Forbidden = append(r.Forbidden, j)
			}
		}
	}
	return in
}

// Matrix returns k random rows on n messages, some of them sparse or zero.
func Matrix(random *rand.Rand, field *gfq.Field, k, n int) []gfq.Sparse {
	rows, density := make([]gfq.Sparse, k), 0.2+0.8*random.Float64()
	for i := range rows {
		for j := range n {
			if a := random.IntN(field.Order()); a != 0 && random.Float64() < density {
				rows[i] = append(rows[i], gfq.Term{Index: j, Value: gfq.Element(a)})
			}
		}
	}
	return rows
}
