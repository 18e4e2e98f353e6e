package check

import (
	"slices"

	"github.com/minrank/minrank/gfq"
)

// echelon returns the rows of an echelon form, indexed by pivot, and the numbers
// of the transmissions that are independent of those before them.
func echelon(field *gfq.Field, order []int, transmissions []gfq.Sparse) (rows []gfq.Sparse, independent []int) {
	n := len(order)
	turn := make([]int, n)
	for t, j := range order {
		turn[j] = t
	}
	rows = make([]gfq.Sparse, n)
	for i, row := range transmissions {
		for {
			lead := gfq.Term{Index: -1}
			for _, t := range row {
				if t.Index < n && (lead.Index < 0 || turn[t.Index] < turn[lead.Index]) {
					lead = t
				}
			}
			if lead.Index < 0 {
				break
			}
			if rows[lead.Index] == nil {
				rows[lead.Index] = field.Combine(nil, field.Inv(lead.Value), row)
				independent = append(independent, i)
				break
			}
			row = field.Combine(row, field.Neg(lead.Value), rows[lead.Index])
		}
	}
	return rows, independent
}

// backSubstitute clears each pivot from the other rows of an echelon form.
func backSubstitute(field *gfq.Field, order []int, rows []gfq.Sparse) {
	n := len(order)
	for _, pivot := range slices.Backward(order) {
		for _, t := range rows[pivot] {
			if t.Index < n && t.Index != pivot && rows[t.Index] != nil {
				rows[pivot] = field.Combine(rows[pivot], field.Neg(t.Value), rows[t.Index])
			}
		}
	}
}

// pivotOrder lists the messages so that elimination fills in little: first, one
// after another, those that only one remaining transmission names.
func pivotOrder(n int, transmissions []gfq.Sparse) []int {
	// With one transmission left on a message, the sum of their numbers names it.
	count, sum := make([]int, n), make([]int, n)
	for i, row := range transmissions {
		for _, t := range row {
			if t.Index < n {
				count[t.Index]++
				sum[t.Index] += i
			}
		}
	}
	var ready []int
	for j := range n {
		if count[j] == 1 {
			ready = append(ready, j)
		}
	}
	order, placed := make([]int, 0, n), make([]bool, n)
	for ; len(ready) > 0; ready = ready[1:] {
		j := ready[0]
		if count[j] != 1 {
			continue
		}
		order, placed[j] = append(order, j), true
		i := sum[j]
		for _, t := range transmissions[i] {
			if t.Index < n {
				sum[t.Index] -= i
				if count[t.Index]--; count[t.Index] == 1 {
					ready = append(ready, t.Index)
				}
			}
		}
	}
	for j := range n {
		if !placed[j] {
			order = append(order, j)
		}
	}
	return order
}
