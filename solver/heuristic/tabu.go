package heuristic

import (
	"math"
	"slices"
)

// partial is a set of cliques and a pool of demands that are in none. A move puts
// a demand in a clique and evicts those that are not its partners (Blöchliger and
// Zufferey, 2008).
type partial struct {
	partners [][]int
	cliques  cover
	pool     []int
	// friends[c][i] counts the partners of demand i in clique c, and demand i may
	// not return to clique c before move banned[c][i].
	friends [][]int16
	banned  [][]int32
	isMate  []bool // scratch
	moves   int32
}

func newPartial(partners [][]int, start cover) *partial {
	m := len(partners)
	p := &partial{partners: partners, cliques: make(cover, len(start)), isMate: make([]bool, m)}
	for c, clique := range start {
		p.friends, p.banned = append(p.friends, make([]int16, m)), append(p.banned, make([]int32, m))
		for _, i := range clique {
			p.cliques[c] = append(p.cliques[c], i)
			p.count(c, i, 1)
		}
	}
	return p
}

func (p *partial) count(c, i int, step int16) {
	friends := p.friends[c]
	for _, other := range p.partners[i] {
		friends[other] += step
	}
}

// dissolve moves the smallest clique into the pool.
func (p *partial) dissolve() {
	c := 0
	for other, clique := range p.cliques {
		if len(clique) < len(p.cliques[c]) {
			c = other
		}
	}
	p.pool = p.cliques[c]
	p.cliques, p.friends, p.banned = slices.Delete(p.cliques, c, c+1), slices.Delete(p.friends, c, c+1), slices.Delete(p.banned, c, c+1)
}

// tabu removes one clique after another. It gives up after so many moves on one, and
// its share falls meanwhile.
func (s *searcher) tabu(partners [][]int, start cover, propose func(cover) error, most int) error {
	p := newPartial(partners, start)
	patience := 20 * len(partners)
	for len(p.cliques) > 1 {
		p.dissolve()
		for moves := 1; len(p.pool) > 0; moves++ {
			if !s.Spend(s.move(p)) || moves == most {
				return nil
			}
			if moves%patience == 0 {
				s.SetShare(max(coverShare*patience/moves, 3+len(partners)/5))
			}
		}
		if err := propose(p.cliques); err != nil {
			return err
		}
	}
	return nil
}

// move makes the allowed move that evicts the fewest, and returns its work.
func (s *searcher) move(p *partial) int {
	if p.moves++; p.moves == math.MaxInt32/2 {
		p.moves = 0
		for _, banned := range p.banned {
			clear(banned)
		}
	}
	random := s.Random()
	at, c := random.IntN(len(p.pool)), random.IntN(len(p.cliques))
	fewest, ties := math.MaxInt, 0
	for candidate, clique := range p.cliques {
		friends := p.friends[candidate]
		for place, i := range p.pool {
			evicted := len(clique) - int(friends[i])
			if evicted > fewest || evicted > 0 && p.banned[candidate][i] > p.moves {
				continue
			}
			if evicted < fewest {
				fewest, ties = evicted, 0
			}
			if ties++; random.IntN(ties) == 0 {
				at, c = place, candidate
			}
		}
	}
	i := p.pool[at]
	work := 100 + 2*len(p.pool)*len(p.cliques) + 3*len(p.partners[i])
	p.pool = slices.Delete(p.pool, at, at+1)
	for _, other := range p.partners[i] {
		p.isMate[other] = true
	}
	p.cliques[c] = slices.DeleteFunc(p.cliques[c], func(other int) bool {
		if !p.isMate[other] {
			p.pool = append(p.pool, other)
			p.count(c, other, -1)
			p.banned[c][other] = p.moves + int32(len(p.pool)*6/10+random.IntN(10)+int(p.moves>>14&7)*4)
		}
		return !p.isMate[other]
	})
	clear(p.isMate)
	p.cliques[c] = append(p.cliques[c], i)
	p.count(c, i, 1)
	return work
}
