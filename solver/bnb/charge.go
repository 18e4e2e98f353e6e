package bnb

import (
	"math/bits"
	"slices"

	"github.com/minrank/minrank/internal/normal"
)

// overcharged refutes a length by counting, where search would face a pigeonhole
// problem, as on graphs with no short cycles.
//
// A demand's decoder and message have a non-zero product, so both are non-zero at
// some coordinate: charge the demand to it. If a demand lacks the message of another
// and the two can meet only at that coordinate, they cannot both be charged to it.
// So each group of such rivals takes one charge, and the demands must be matched to
// groups. With a tail there are no rivals, for all can meet there.
func (s *factors) overcharged(form *normal.Form) bool {
	if s.Length > len(s.anchor) {
		return false
	}
	meetOnce := func(i, other int) bool {
		d, j, common := &s.Demands[i], s.Demands[other].Want, 0
		for w, word := range form.Decoders[i] {
			common += bits.OnesCount64(word & form.Vectors[j][w])
		}
		s.work += 20
		return common == 1 && j != d.Want && !d.Holds(j)
	}
	options, count := make([][]int, len(s.Demands)), 0 // the groups of each demand
	for t := range s.Length {
		var groups [][]int
		for i, d := range s.Demands {
			if form.Coordinate[d.Want] >= 0 || !form.Decoders[i].Has(t) || !form.Vectors[d.Want].Has(t) {
				continue
			}
			at := slices.IndexFunc(groups, func(group []int) bool {
				return !slices.ContainsFunc(group, func(other int) bool { return !meetOnce(i, other) && !meetOnce(other, i) })
			})
			if at < 0 {
				at, groups = len(groups), append(groups, nil)
			}
			groups[at], options[i] = append(groups[at], i), append(options[i], count+at)
		}
		if count += len(groups); !s.pay() {
			return false
		}
	}
	charged, seen := slices.Repeat([]int{-1}, count), make([]bool, count)
	var charge func(i int) bool
	charge = func(i int) bool {
		return slices.ContainsFunc(options[i], func(group int) bool {
			if seen[group] {
				return false
			}
			if seen[group] = true; charged[group] >= 0 && !charge(charged[group]) {
				return false
			}
			charged[group] = i
			return true
		})
	}
	for i, d := range s.Demands {
		if clear(seen); form.Coordinate[d.Want] < 0 && !charge(i) {
			return true
		}
	}
	return false
}
