package gfq

import "slices"

// ring is GF(p)[x] modulo a monic polynomial. Polynomials list their lowest
// coefficient first, and the modulus leaves out its leading 1.
type ring struct {
	p       int
	modulus []int
}

// conway finds the Conway polynomial from its definition: the first primitive
// polynomial, in lexicographic order with alternating signs, whose root has as
// its norm in each subfield a root of that subfield's Conway polynomial.
func conway(p, degree int) ring {
	var subfields []ring
	for d := 1; d < degree; d++ {
		if degree%d == 0 {
			subfields = append(subfields, conway(p, d))
		}
	}
	r := ring{p, make([]int, degree)}
	for word := 1; ; word++ {
		for i, rest := 0, word; i < degree; i, rest = i+1, rest/p {
			r.modulus[i] = rest % p
			if (degree-i)%2 == 1 {
				r.modulus[i] = (p - rest%p) % p
			}
		}
		if r.primitive() && !slices.ContainsFunc(subfields, r.disagrees) {
			return r
		}
	}
}

// units returns q−1.
func (r ring) units() int {
	q := 1
	for range r.modulus {
		q *= r.p
	}
	return q - 1
}

func (r ring) primitive() bool {
	isOne := func(e int) bool { return r.number(r.powerOfX(e)) == 1 }
	n := r.units()
	return isOne(n) && !slices.ContainsFunc(primeFactors(n), func(prime int) bool { return isOne(n / prime) })
}

// disagrees reports whether the norm of x fails to be a root of sub's modulus.
func (r ring) disagrees(sub ring) bool {
	norm := r.powerOfX(r.units() / sub.units())
	value := r.constant(1)
	for _, c := range slices.Backward(sub.modulus) {
		value = r.mul(value, norm)
		value[0] = (value[0] + c) % r.p
	}
	return r.number(value) != 0
}

func (r ring) constant(c int) []int {
	a := make([]int, len(r.modulus))
	a[0] = c
	return a
}

func (r ring) number(a []int) Element {
	n := 0
	for _, c := range slices.Backward(a) {
		n = n*r.p + c
	}
	return Element(n)
}

func (r ring) timesX(a []int) {
	top := int64(r.p - a[len(a)-1])
	copy(a[1:], a)
	a[0] = 0
	for i, c := range r.modulus {
		a[i] = int((int64(a[i]) + top*int64(c)) % int64(r.p))
	}
}

func (r ring) mul(a, b []int) []int {
	product := r.constant(0)
	for _, c := range slices.Backward(b) {
		r.timesX(product)
		for i := range product {
			product[i] = int((int64(product[i]) + int64(c)*int64(a[i])) % int64(r.p))
		}
	}
	return product
}

func (r ring) powerOfX(e int) []int {
	if e == 0 {
		return r.constant(1)
	}
	half := r.powerOfX(e / 2)
	power := r.mul(half, half)
	if e%2 == 1 {
		r.timesX(power)
	}
	return power
}
