package bnb

import (
	"iter"
	"slices"

	"github.com/minrank/minrank/gfq"
)

// torus is the group of the coordinate scalings that fix the points chosen so
// far. Entry t names the class of coordinate t; a class scales as one.
type torus []int

func newTorus(field *gfq.Field, n int) torus {
	classes := make(torus, n)
	for t := range classes {
		if field.Order() > 2 {
			classes[t] = t
		}
	}
	return classes
}

func (g torus) trivial() bool {
	return !slices.ContainsFunc(g, func(class int) bool { return class != g[0] })
}

// fixing returns the subgroup that fixes the point v.
func (g torus) fixing(v gfq.Sparse) torus {
	g = slices.Clone(g)
	for _, term := range v {
		if from, to := g[term.Index], g[v[0].Index]; from != to {
			for t := range g {
				if g[t] == from {
					g[t] = to
				}
			}
		}
	}
	return g
}

// points yields a member of each orbit of start + span(basis), in storage that it
// reuses. Each basis vector must lie within one class. The classes in pinned do not
// scale. Sparse members come first.
func (g torus) points(field *gfq.Field, start gfq.Vector, basis []gfq.Vector, pinned ...int) iter.Seq[gfq.Vector] {
	return func(yield func(gfq.Vector) bool) {
		v, used := slices.Clone(start), make([]bool, len(g))
		for _, class := range pinned {
			used[class] = true
		}
		var extend func(rest []gfq.Vector, terms int) bool
		extend = func(rest []gfq.Vector, terms int) bool {
			if terms == 0 {
				return yield(v)
			}
			for i, b := range rest[:len(rest)-terms+1] {
				class := g[field.Lead(b)]
				was, choices := used[class], 1
				if was {
					choices = field.Order() - 1
				}
				used[class] = true
				for c := 1; c <= choices; c++ {
					field.AddScaled(v, gfq.Element(c), b)
					if !extend(rest[i+1:], terms-1) {
						return false
					}
					field.AddScaled(v, field.Neg(gfq.Element(c)), b)
				}
				used[class] = was
			}
			return true
		}
		for terms := range len(basis) + 1 {
			if !extend(basis, terms) {
				return
			}
		}
	}
}
