package encode

import (
	"slices"

	"github.com/minrank/minrank/internal/automorphism"
)

// BreakAutomorphisms uses the symmetries of an undirected graph that keep the anchor,
// and transposition. They map fitting matrices to others of the same rank, so only
// those are kept whose pattern of zeros could be the least of its class. A change of
// basis keeps that pattern, so this is sound together with the rest of the formula.
//
// It does nothing on other instances. It must not be combined with
// [Formula.RequireEntry] or [Formula.RequireWeight], which are not symmetric.
func (f *Formula) BreakAutomorphisms() error {
	const mostVertices, mostUsed = 300, 60
	form := f.form
	if form.Messages > mostVertices || !form.Instance().IsUndirected() {
		return nil
	}
	neighbours, colours, identity := make([][]int, form.Messages), make([]uint64, form.Messages), make([]int, form.Messages)
	var entries [][2]int // in the anchor's rows and columns
	for v, d := range form.Demands {
		if neighbours[v], identity[v] = d.Has, v; form.Coordinate[v] >= 0 {
			colours[v] = 1
		}
	}
	order := slices.Clone(identity)
	slices.SortStableFunc(order, func(a, b int) int { return len(neighbours[a]) - len(neighbours[b]) })
	for _, v := range order {
		for _, s := range neighbours[v] {
			if form.Coordinate[s] >= 0 {
				entries = append(entries, [2]int{v, s}, [2]int{s, v})
			}
		}
	}
	for _, image := range append(automorphism.Find(neighbours, colours, mostUsed), identity) {
		f.noGreater(entries, func(i, j int) literal { return f.nonzero(image[i], image[j]) })
		f.noGreater(entries, func(i, j int) literal { return f.nonzero(image[j], image[i]) })
	}
	if f.stopped {
		return ErrStopped
	}
	return nil
}

// nonzero is for an entry in the anchor's rows or columns. In an undirected graph, its
// decoders are unit vectors as its messages are.
func (f *Formula) nonzero(i, j int) literal {
	if t := f.form.Coordinate[j]; t >= 0 {
		return -f.decoders[i][t][0]
	}
	return -f.vectors[j][f.form.Coordinate[i]][0]
}

// noGreater says that the pattern of the entries comes no later than its image, in
// the order of a dictionary. Only the first differences are worth their clauses.
func (f *Formula) noGreater(entries [][2]int, image func(i, j int) literal) {
	const longest = 60
	equal, compared := yes, 0
	for _, e := range entries {
		a, b := f.nonzero(e[0], e[1]), image(e[0], e[1])
		if a == b {
			continue
		}
		f.clause(-equal, -a, b)
		if compared++; compared == longest {
			return
		}
		next := f.bit()
		f.clause(-equal, -a, next)
		f.clause(-equal, b, next)
		equal = next
	}
}
