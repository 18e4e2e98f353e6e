package heuristic

import "github.com/minrank/minrank/gfq"

// algebra tries the fitting matrices I + cA, where A marks the side information.
// If −1/c is an eigenvalue of A of high multiplicity, as in strongly regular and
// Kneser graphs, their rank is low.
func (s *searcher) algebra() error {
	const mostTried = 64
	f := s.field
	for c := 1; c < min(f.Order(), mostTried); c++ {
		span, upper := f.Span(s.Messages), s.upper()
		var code []gfq.Sparse
		for i := 0; i < len(s.Demands) && len(code) < upper; i++ {
			row := f.Unit(s.Messages, s.Demands[i].Want)
			for _, j := range s.Demands[i].Has {
				f.Set(row, j, gfq.Element(c))
			}
			if span.Insert(row) {
				code = append(code, f.Unpack(row))
			}
			if !s.Spend(8 * (1 + span.Dim()) * (2 + len(row))) {
				return nil
			}
		}
		if _, err := s.propose(code); err != nil {
			return err
		}
	}
	return nil
}
