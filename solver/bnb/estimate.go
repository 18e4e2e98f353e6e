package bnb

import (
	"cmp"
	"slices"

	"github.com/minrank/minrank/gfq"
)

// rating guesses the work of a whole search on one anchor from random dives, each
// of which takes all siblings to be like the one that it follows (Knuth, 1975).
type rating struct {
	anchor []int
	total  float64
	dives  int
}

// work returns the guess, or 0 before the first dive.
func (r *rating) work() int64 { return int64(min(r.total/float64(max(r.dives, 1)), 1e18)) }

func compareRatings(a, b rating) int { return cmp.Compare(a.work(), b.work()) }

// probe dives for about the given work, or less if dives are so cheap that more would
// not sharpen the guess.
func (r *rating) probe(s *factors, work int) {
	const cheapDive = 20_000
	root, possible := s.root()
	for dives := 0; possible && dives*cheapDive <= work; dives++ {
		r.total, r.dives = r.total+s.dive(root.spaces, root.group), r.dives+1
		possible = s.pay() && s.clock() < work
	}
}

func (s *factors) since(mark int) float64 { return float64(s.clock() - mark) }

func (s *factors) dive(spaces []space, group *symmetry) float64 {
	const mostChoices, outOfReach = 1 << 12, 1e18
	mark, x := s.clock(), s.narrowest(spaces)
	if x < 0 {
		return 0
	}
	if s.tabulate(spaces) {
		cost := s.since(mark)
		if s.enter(s.table.initial, group) {
			cost += s.diveTable()
		}
		return cost
	}
	var chosen gfq.Vector
	count := 0
	for v := range s.choices(spaces, group, x) {
		if count++; s.worker.Random().IntN(count) == 0 {
			chosen = slices.Clone(v)
		}
		if count == mostChoices {
			return outOfReach
		}
	}
	if count == 0 {
		return 0
	}
	mark = s.clock()
	child := s.decide(spaces, x, chosen)
	cost := s.since(mark)
	if child != nil {
		cost += s.dive(child, group.fixing(s.side(x), chosen))
	}
	return float64(count) * cost
}

func (s *factors) diveTable() (cost float64) {
	t := &s.table
	for depth, siblings := 0, 1.0; ; depth++ {
		f, mark, filled := t.frames[depth], s.clock(), t.filling
		c := int32(-1)
		if s.consistent(f) {
			c = s.hardest(f)
		}
		// A row is filled once, however many nodes use it.
		if cost += siblings * (s.since(mark) - float64(t.filling-filled)); c < 0 {
			return cost
		}
		col, size := &t.columns[c], f.sizes[c]
		skip := s.worker.Random().Int32N(size)
		for i := range f.alive[col.first:col.end].All() {
			if skip--; skip < 0 {
				s.split(depth, c, 64*col.first+i)
				break
			}
		}
		siblings *= float64(size) / float64(size-f.sizes[c])
	}
}
