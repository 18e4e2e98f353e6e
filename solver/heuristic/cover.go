package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/minrank/minrank/gfq"
)

// cover is a partition of the demands into cliques. The sum of the messages that
// a clique wants serves all of it.
type cover [][]int

const (
	coverShare = 200
	// mostTabu is the most demands for which a tabu search beats regrouping.
	mostTabu = 5000
)

// covers keeps shrinking a clique cover.
func (s *searcher) covers() error {
	partners := s.Partners()
	packer, effort := newPacker(s), hasty
	propose := func(c cover) error {
		_, err := s.propose(packer.code(c, effort))
		return err
	}
	best := greedyCover(partners)
	for _, effort = range []int{hasty, thorough} {
		if err := propose(best); err != nil {
			return err
		}
	}
	if len(partners) <= mostTabu {
		return s.tabu(partners, best, propose, math.MaxInt)
	}
	for round := 1; s.Spend(0); round++ {
		for range round {
			if best = s.regroup(partners, best); !s.Spend(20 * (s.Arcs() + len(partners))) {
				return nil
			}
		}
		if err := propose(best); err != nil {
			return err
		}
	}
	return nil
}

// greedyCover grows a clique around each uncovered demand, always taking first
// the demands with the fewest partners.
func greedyCover(partners [][]int) cover {
	byDegree := func(a, b int) int { return cmp.Or(len(partners[a])-len(partners[b]), a-b) }
	order := make([]int, len(partners))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, byDegree)
	var c cover
	covered, partnerOf := make([]bool, len(partners)), make([]int, len(partners))
	for _, seed := range order {
		if covered[seed] {
			continue
		}
		var clique []int
		for candidates := append([]int{seed}, partners[seed]...); len(candidates) > 0; {
			next := seed
			if clique != nil {
				next = slices.MinFunc(candidates, byDegree)
			}
			clique, covered[next] = append(clique, next), true
			for _, i := range partners[next] {
				partnerOf[i] = next + 1
			}
			candidates = slices.DeleteFunc(candidates, func(i int) bool { return covered[i] || partnerOf[i] != next+1 })
		}
		c = append(c, clique)
	}
	return c
}

// regroup takes the cliques in a new order, and puts each demand in the first new
// clique that will have it. That never needs more cliques (Culberson, 1992).
func (s *searcher) regroup(partners [][]int, old cover) cover {
	s.Random().Shuffle(len(old), func(a, b int) { old[a], old[b] = old[b], old[a] })
	var c cover
	home, met := make([]int, len(partners)), make([]int, len(old)+1) // cliques count from 1
	for _, clique := range old {
		for _, i := range clique {
			first := len(c) + 1
			for _, other := range partners[i] {
				if k := home[other]; k > 0 {
					if met[k]++; met[k] == len(c[k-1]) {
						first = min(first, k)
					}
				}
			}
			for _, other := range partners[i] {
				met[home[other]] = 0
			}
			if first > len(c) {
				c = append(c, nil)
			}
			home[i], c[first-1] = first, append(c[first-1], i)
		}
	}
	return c
}

// sum returns the transmission that serves a clique.
func (s *searcher) sum(clique []int) gfq.Sparse {
	row := make(gfq.Sparse, len(clique))
	for at, i := range clique {
		row[at] = gfq.Term{Index: s.Demands[i].Want, Value: 1}
	}
	slices.SortFunc(row, func(a, b gfq.Term) int { return a.Index - b.Index })
	return slices.Compact(row)
}
