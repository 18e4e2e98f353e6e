package graph

import (
	"errors"
	"fmt"

	"github.com/minrank/minrank/internal/limit"
)

// Complement returns the instance in which each receiver holds just the messages
// that had no role for it. On a graph, it turns the interference graph into the
// side-information graph.
func (in *Instance) Complement() (*Instance, error) {
	out, err := in.Normalize()
	if err != nil {
		return nil, err
	}
	if err := limit.Arcs.Check(len(out.Receivers)*(out.Messages-1) - out.Arcs()); err != nil {
		return nil, fmt.Errorf("the complement has %w", err)
	}
	for i, r := range out.Receivers {
		var has []int
		for j := range out.Messages {
			if !contains(r.Has, j) && !contains(r.Wants, j) && !contains(r.Forbidden, j) {
				has = append(has, j)
			}
		}
		out.Receivers[i].Has = has
	}
	return out, nil
}

// Block returns the scalar instance whose codes are the vector codes of block
// length size. Symbol a of message j becomes message j·size + a.
//
// It refuses forbidden sets at a size above 1: hiding each symbol of a message
// would not hide the sums of its symbols.
func (in *Instance) Block(size int) (*Instance, error) {
	in, err := in.Normalize()
	switch {
	case err != nil || size == 1:
		return in, err
	case size < 1 || size > limit.Messages.Most:
		return nil, fmt.Errorf("the block length %d is outside 1 to %d", size, limit.Messages.Most)
	case in.Restricted():
		return nil, errors.New("a block length above 1 cannot be combined with forbidden sets: hiding each symbol of a message would not hide the sums of its symbols")
	}
	if err := errors.Join(limit.Messages.Check(in.Messages*size), limit.Arcs.Check(in.Arcs()*size)); err != nil {
		return nil, fmt.Errorf("at block length %d the instance has %w", size, err)
	}
	symbols := func(set []int) (all []int) {
		for _, j := range set {
			for a := range size {
				all = append(all, j*size+a)
			}
		}
		return all
	}
	out := &Instance{Messages: in.Messages * size}
	for _, r := range in.Receivers {
		out.Receivers = append(out.Receivers, Receiver{Wants: symbols(r.Wants), Has: symbols(r.Has)})
	}
	for s := range out.Messages {
		out.Names = append(out.Names, fmt.Sprintf("%s.%d", in.Name(s/size), s%size+1))
	}
	return out, nil
}
