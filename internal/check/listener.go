package check

import (
	"slices"

	"github.com/minrank/minrank/gfq"
)

// Listener answers what can be computed from one code. It is not safe for
// concurrent use.
type Listener struct {
	field *gfq.Field
	n     int
	// rows[j] is the row of the reduced echelon form whose pivot is message j.
	rows []gfq.Sparse
	// order lists the messages by their claim to be pivots.
	order       []int
	independent []int // transmissions
	// cluster[j] names the set of messages that the rows tie to j.
	cluster []int
	// known[j] == query marks the side information of the present query.
	known []int
	query int
	// basis[j] is scratch: a row whose first unknown message is j.
	basis []gfq.Sparse
}

// Listen prepares well-formed transmissions on n messages for queries. Terms at
// index n or above are labels: they are never pivots, and come along into the
// words that Word returns.
func Listen(field *gfq.Field, n int, transmissions []gfq.Sparse) *Listener {
	l := &Listener{field: field, n: n, known: make([]int, n), basis: make([]gfq.Sparse, n), cluster: make([]int, n)}
	l.order = pivotOrder(n, transmissions)
	l.rows, l.independent = echelon(field, l.order, transmissions)
	backSubstitute(field, l.order, l.rows)
	for j := range l.cluster {
		l.cluster[j] = j
	}
	for pivot, row := range l.rows {
		for _, t := range row {
			if t.Index < n {
				l.cluster[l.root(t.Index)] = l.root(pivot)
			}
		}
	}
	for j := range l.cluster {
		l.cluster[j] = l.root(j)
	}
	return l
}

func (l *Listener) root(j int) int {
	for l.cluster[j] != j {
		l.cluster[j] = l.cluster[l.cluster[j]]
		j = l.cluster[j]
	}
	return j
}

// Rank returns the dimension of the code.
func (l *Listener) Rank() int { return len(l.independent) }

// Basis returns independent rows that span the code.
func (l *Listener) Basis() []gfq.Sparse {
	return slices.DeleteFunc(slices.Clone(l.rows), func(row gfq.Sparse) bool { return row == nil })
}

// Dual returns a basis of the vectors that are orthogonal to the code.
func (l *Listener) Dual() (dual []gfq.Sparse) {
	for j, column := range gfq.Transpose(l.rows, l.n) {
		if l.rows[j] == nil {
			dual = append(dual, l.field.Combine(gfq.Sparse{{Index: j, Value: 1}}, l.field.Neg(1), column))
		}
	}
	return dual
}

// Summands splits the reduced echelon basis into the most sets whose supports are
// disjoint.
func (l *Listener) Summands() (sets [][]gfq.Sparse) {
	place := make([]int, l.n) // of each cluster in sets, from 1
	for j, row := range l.rows {
		if row == nil {
			continue
		}
		if place[l.cluster[j]] == 0 {
			sets = append(sets, nil)
			place[l.cluster[j]] = len(sets)
		}
		at := place[l.cluster[j]] - 1
		sets[at] = append(sets[at], row)
	}
	return sets
}

// Independent returns the numbers of those words of the code that are
// independent of the words before them.
func (l *Listener) Independent(words []gfq.Sparse) []int {
	_, independent := echelon(l.field, l.order, words)
	return independent
}

// Word returns a word of the code that is 1 at want and otherwise zero outside
// has, or nil if there is none.
func (l *Listener) Word(has []int, want int) gfq.Sparse {
	l.query++
	l.known[want] = l.query
	for _, j := range has {
		l.known[j] = l.query
	}
	var leads []int
	defer func() {
		for _, j := range leads {
			l.basis[j] = nil
		}
	}()
	// Eliminating the unknown messages leaves rows that span the words inside
	// has ∪ {want}. One of them must be non-zero at want.
	for place := -1; place < len(has); place++ {
		pivot := want
		if place >= 0 {
			pivot = has[place]
		}
		if l.cluster[pivot] != l.cluster[want] {
			continue
		}
		row, lead := l.eliminate(l.rows[pivot])
		if lead >= 0 {
			l.basis[lead], leads = row, append(leads, lead)
		} else if a := row.At(want); a != 0 {
			return l.field.Combine(nil, l.field.Inv(a), row)
		}
	}
	return nil
}

// eliminate cancels unknown messages from row while the basis allows, and
// returns the first that it cannot, or −1.
func (l *Listener) eliminate(row gfq.Sparse) (gfq.Sparse, int) {
	for {
		place := slices.IndexFunc(row, func(t gfq.Term) bool { return t.Index < l.n && l.known[t.Index] != l.query })
		if place < 0 {
			return row, -1
		}
		t := row[place]
		other := l.basis[t.Index]
		if other == nil {
			return row, t.Index
		}
		row = l.field.Combine(row, l.field.Neg(l.field.Div(t.Value, other.At(t.Index))), other)
	}
}

// Label returns the transmissions on n messages, each with its own label.
func Label(transmissions []gfq.Sparse, n int) []gfq.Sparse {
	labelled := make([]gfq.Sparse, len(transmissions))
	for t, row := range transmissions {
		labelled[t] = append(slices.Clip(row), gfq.Term{Index: n + t, Value: 1})
	}
	return labelled
}

// Unlabel splits a word of labelled transmissions into the word itself and the
// combination of the transmissions that gives it.
func Unlabel(labelled gfq.Sparse, n int) (word, combination gfq.Sparse) {
	for _, t := range labelled {
		if t.Index < n {
			word = append(word, t)
		} else {
			combination = append(combination, gfq.Term{Index: t.Index - n, Value: t.Value})
		}
	}
	return word, combination
}
