// Package automorphism finds symmetries of a small coloured graph, by refining its
// colours and singling out vertices (McKay, 1981). It may miss some, but checks each
// that it returns.
package automorphism

import (
	"fmt"
	"slices"
)

// patience is the most arcs that one call visits.
const patience = 20_000_000

type finder struct {
	neighbours [][]int
	colours    []uint64
	work       int
}

// Find returns automorphisms other than the identity, at most so many, those that move
// the fewest vertices first. The lists of neighbours must be in ascending order.
func Find(neighbours [][]int, colours []uint64, most int) [][]int {
	f := &finder{neighbours: neighbours, colours: colours}
	var generators [][]int
	for base := f.refine(colours); f.work < patience; {
		v := firstOpen(base)
		if v < 0 {
			break
		}
		fixed := f.single(base, v)
		for w, colour := range base {
			if w != v && colour == base[v] && f.work < patience {
				if image := f.match(fixed, f.single(base, w)); image != nil {
					generators = append(generators, image)
				}
			}
		}
		base = fixed
	}
	group := products(generators)
	slices.SortStableFunc(group, func(a, b []int) int { return moved(a) - moved(b) })
	return group[:min(len(group), most)]
}

func mix(x uint64) uint64 {
	x = (x ^ x>>31 + 1) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// refine hashes the neighbours' colours into each, until that splits no class.
func (f *finder) refine(colours []uint64) []uint64 {
	for before, after := -1, 0; after > before; {
		next := make([]uint64, len(colours))
		for v, list := range f.neighbours {
			next[v] = mix(mix(colours[v]))
			for _, w := range list {
				next[v] += mix(colours[w])
			}
			f.work += 30 + len(list)
		}
		colours, before, after = next, after, len(slices.Compact(slices.Sorted(slices.Values(next))))
	}
	return colours
}

// single gives v a colour of its own.
func (f *finder) single(colours []uint64, v int) []uint64 {
	colours = slices.Clone(colours)
	colours[v] = mix(colours[v] + 1)
	return f.refine(colours)
}

// firstOpen returns a vertex that shares its colour, or −1.
func firstOpen(colours []uint64) int {
	for v, colour := range colours {
		if slices.Contains(colours[v+1:], colour) {
			return v
		}
	}
	return -1
}

// match returns an automorphism that takes one colouring to the other, or nil.
func (f *finder) match(from, to []uint64) []int {
	if f.work += len(from) * len(from); !slices.Equal(slices.Sorted(slices.Values(from)), slices.Sorted(slices.Values(to))) {
		return nil
	}
	v := firstOpen(from)
	if v < 0 {
		image := make([]int, len(from))
		for u, colour := range from {
			image[u] = slices.Index(to, colour)
		}
		if !f.preserves(image) {
			return nil
		}
		return image
	}
	fixed := f.single(from, v)
	for step := 0; step < len(to) && f.work < patience; step++ {
		if w := (v + step) % len(to); to[w] == from[v] {
			if image := f.match(fixed, f.single(to, w)); image != nil {
				return image
			}
		}
	}
	return nil
}

// preserves checks a permutation against the graph itself.
func (f *finder) preserves(image []int) bool {
	for v, list := range f.neighbours {
		mapped := make([]int, len(list))
		for at, w := range list {
			mapped[at] = image[w]
		}
		if slices.Sort(mapped); f.colours[v] != f.colours[image[v]] || !slices.Equal(mapped, f.neighbours[image[v]]) {
			return false
		}
	}
	return true
}

// products returns the generators and some of what they generate.
func products(generators [][]int) [][]int {
	const mostTried = 3000
	group, seen := slices.Clone(generators), map[string]bool{}
	for _, g := range generators {
		seen[fmt.Sprint(g)] = true
	}
	for tried := range mostTried {
		if tried == len(group)*len(generators) {
			break
		}
		a, b := group[tried/len(generators)], generators[tried%len(generators)]
		product := make([]int, len(a))
		for v := range product {
			product[v] = a[b[v]]
		}
		if key := fmt.Sprint(product); !seen[key] && moved(product) > 0 {
			group, seen[key] = append(group, product), true
		}
	}
	return group
}

func moved(image []int) (count int) {
	for v, w := range image {
		if v != w {
			count++
		}
	}
	return count
}
