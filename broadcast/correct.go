package broadcast

import (
	"errors"
	"slices"

	"github.com/minrank/minrank/gfq"
)

// In a code of Construction A, packet t is the value at point t of a polynomial of
// degree below the rank.
func (c *Code) point(t int) gfq.Element { return c.liftPower(t) }

// interpolation returns packet t as a combination of the packets in base (Lagrange).
func (c *Code) interpolation(base []int, t int) (row gfq.Sparse) {
	f := bytesField
	for at, b := range base {
		factor := gfq.Element(1)
		for _, other := range base {
			if other != b {
				factor = f.Mul(factor, f.Div(f.Sub(c.point(t), c.point(other)), f.Sub(c.point(b), c.point(other))))
			}
		}
		if factor != 0 {
			row = append(row, gfq.Term{Index: at, Value: factor})
		}
	}
	return row
}

func (c *Code) checkReedSolomon() error {
	fault := errors.New("the code corrects errors, but is not the Reed–Solomon code that 'minrank protect' builds")
	if len(c.rows) >= c.result.Field.Order() || c.rank < 1 {
		return fault
	}
	base := make([]int, c.rank)
	for t := range base {
		base[t] = t
	}
	for t, rest := range c.rows {
		for _, term := range c.interpolation(base, t) {
			rest = bytesField.Combine(rest, term.Value, c.rows[term.Index])
		}
		if len(rest) > 0 {
			return fault
		}
	}
	return nil
}

// locate sets aside the packets that are wrong at one place, and reports whether it
// could tell which. It solves Q(x) = y·E(x) at all points, for polynomials of low
// degree; E then vanishes at every wrong one (Welch and Berlekamp).
func (in *inbox) locate(place int) bool {
	f, sound := bytesField, in.sound()
	wrong := (len(sound) - in.rank) / 2
	terms := in.rank + wrong // of Q; those of E follow
	value := func(t int) gfq.Element { return gfq.Element(in.chunks[t][place]) }
	equation := func(t int, q, e gfq.Element) gfq.Vector {
		v := f.NewVector(terms + wrong + 1)
		for i, power := 0, gfq.Element(1); i < terms; i, power = i+1, f.Mul(power, in.point(t)) {
			if f.Set(v, i, f.Mul(q, power)); i <= wrong {
				f.Set(v, terms+i, f.Mul(e, power))
			}
		}
		return v
	}
	equations := f.Span(terms + wrong + 1)
	for _, t := range sound {
		equations.Insert(equation(t, 1, value(t)))
	}
	solutions := equations.Annihilator()
	if len(solutions) == 0 {
		return false
	}
	right := slices.DeleteFunc(slices.Clone(sound), func(t int) bool { return f.Dot(equation(t, 0, 1), solutions[0]) == 0 })
	before := len(in.damage.Altered)
	for _, t := range sound {
		rest := value(t)
		for _, term := range in.interpolation(right[:in.rank], t) {
			rest = f.Sub(rest, f.Mul(term.Value, value(right[term.Index])))
		}
		if rest != 0 {
			in.setAside(t, &in.damage.Altered)
		}
	}
	return len(in.damage.Altered) > before
}
