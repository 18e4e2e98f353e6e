package security_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/internal/oracle"
	"github.com/minrank/minrank/security"
)

// These tests use no linear algebra: they count, over all values of the symbols.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pick(x []gfq.Element, set uint) (part []gfq.Element) {
	for j, a := range x {
		if set>>j&1 != 0 {
			part = append(part, a)
		}
	}
	return part
}

func members(set uint) (list []int) {
	for ; set != 0; set &= set - 1 {
		list = append(list, bits.TrailingZeros(set))
	}
	return list
}

// views groups the values of the symbols by what an adversary sees of them.
func views(b security.Broadcast, heard, held uint) map[string][][]gfq.Element {
	groups := map[string][][]gfq.Element{}
	for x := range oracle.Tuples(b.Field, b.Messages+b.Random) {
		y := make([]gfq.Element, len(b.Transmissions))
		for t, row := range b.Transmissions {
			for _, term := range row {
				y[t] = b.Field.Add(y[t], b.Field.Mul(term.Value, x[term.Index]))
			}
		}
		view := fmt.Sprint(pick(y, heard), pick(x, held))
		groups[view] = append(groups[view], slices.Clone(x))
	}
	return groups
}

// spread returns how many values the target messages can have, at the least, given
// a view, and whether all their values are always equally likely.
func spread(b security.Broadcast, groups map[string][][]gfq.Element, target uint) (fewest int, uniform bool) {
	all := int(math.Pow(float64(b.Field.Order()), float64(bits.OnesCount(target))))
	fewest, uniform = all, true
	for _, group := range groups {
		counts := map[string]int{}
		for _, x := range group {
			counts[fmt.Sprint(pick(x, target))]++
		}
		for _, count := range counts {
			uniform = uniform && count*all == len(group)
		}
		fewest = min(fewest, len(counts))
	}
	return fewest, uniform
}

// counted is an adversary's block security, the messages it computes, and its list size.
func counted(b security.Broadcast, heard, held uint) (block int, learns []int, list int) {
	groups, lacked := views(b, heard, held), (1<<b.Messages-1)&^held
	block = bits.OnesCount(lacked)
	for target := lacked; target != 0; target = (target - 1) & lacked {
		fewest, uniform := spread(b, groups, target)
		if !uniform {
			block = min(block, bits.OnesCount(target)-1)
		}
		if fewest == 1 && bits.OnesCount(target) == 1 {
			learns = slices.Insert(learns, 0, bits.TrailingZeros(target))
		}
	}
	list, _ = spread(b, groups, lacked)
	return block, learns, list
}

func TestAnalysesAgreeWithCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 30 {
		q, n := 2+i%2, 5-i%2
		f := oracle.Field(q)
		b := security.Broadcast{Field: f, Messages: n, Transmissions: oracle.Matrix(random, f, 1+random.IntN(n), n)}
		a, power := must(security.Analyze(t.Context(), b)), func(e int) int { return int(math.Pow(float64(q), float64(e))) }
		for strength := range n {
			least, lists := n, []int{}
			for held := range uint(1) << n {
				if bits.OnesCount(held) != strength {
					continue
				}
				block, learns, list := counted(b, math.MaxUint, held)
				least, lists = min(least, block), append(lists, list)
				if e := must(security.Expose(t.Context(), b, members(held))); e.Leak.Lower-1 != block || !slices.Equal(e.Learns, learns) || power(e.ListExponent) != list {
					t.Fatalf("%v with %b: %+v, counted %d, %v, %d", b, held, e, block, learns, list)
				}
			}
			got, smallest, largest := a.At(strength), slices.Min(lists), slices.Max(lists)
			if got.BlockSecurity != least || got.Broken != (least == 0) || got.CompletelyInsecure != (largest == 1) || power(got.ListExponent) != smallest || got.SameList && smallest != largest {
				t.Fatalf("%v at %d: %+v, counted %d and %v", b, strength, got, least, lists)
			}
		}
		if holds, learns, found := a.Attack(); found && !slices.Contains(must(security.Expose(t.Context(), b, holds)).Learns, learns) {
			t.Fatalf("%v: the attack fails", b)
		}
		size, least := 1+random.IntN(len(b.Transmissions)), n
		for heard := range uint(1) << len(b.Transmissions) {
			if bits.OnesCount(heard) == size {
				block, _, _ := counted(b, heard, 0)
				least = min(least, block)
			}
		}
		if o := must(security.Overhear(t.Context(), b, size)); o.Distance.Lower != least+1 || o.Distance.Upper != least+1 {
			t.Fatalf("%v at %d heard: %+v, counted %d", b, size, o, least)
		}
	}
}

// Construction A passes, and the checks agree with counting on it and on damaged copies.
func TestStrongSecurityAndCorrectionAgreeWithCounting(t *testing.T) {
	f, in, random := oracle.Field(7), graph.FromLists([][]int{{1}, {0}}), rand.New(rand.NewPCG(2, 2))
	plain := security.Broadcast{Field: f, Messages: 2, Transmissions: []gfq.Sparse{{{Index: 0, Value: 1}, {Index: 1, Value: 1}}}}
	for damage := range 12 {
		eavesdrop := 1 + damage%2
		b := must(security.Protect(plain, eavesdrop, 1))
		if damage > 1 {
			b.Transmissions[random.IntN(len(b.Transmissions))] = oracle.Matrix(random, f, 1, 2+eavesdrop)[0]
		}
		secret, corrects := true, true
		for heard := range uint(1) << len(b.Transmissions) {
			if bits.OnesCount(heard) == eavesdrop {
				_, uniform := spread(b, views(b, heard, 0), 0b11)
				secret = secret && uniform
			}
			for want := 0; want < 2 && bits.OnesCount(heard) == len(b.Transmissions)-2; want++ {
				_, learns, _ := counted(b, heard, 2>>want)
				corrects = corrects && slices.Contains(learns, want)
			}
		}
		if secret != (security.CheckSecrecy(t.Context(), b, eavesdrop) == nil) || corrects != (security.CheckCorrection(t.Context(), b, in, 1) == nil) || damage <= 1 && (!secret || !corrects) {
			t.Fatalf("%v: counted secret %v, corrects %v", b, secret, corrects)
		}
	}
}
